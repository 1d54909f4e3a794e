package dev.trawl.internal.pattern;

import dev.trawl.internal.text.Rules;
import dev.trawl.internal.text.View;

/** One thread's cursor over a list: a block, both as written and as it is searched for. */
public final class PatternReader {
  private final PatternSource source;
  private final PatternBlock written = new PatternBlock();
  private final View view;

  PatternReader(PatternSource source, Rules rules) {
    this.source = source;
    this.view = new View(rules);
  }

  void read(int block, int firstId) {
    written.reset(block, firstId);
    source.read(block, written);
    view.show(written.bytes(), 0, written.filled());
  }

  /** The patterns as the user wrote them. */
  public PatternBlock written() {
    return written;
  }

  public int size() {
    return written.size();
  }

  public int id(int index) {
    return written.id(index);
  }

  /** The buffer of the patterns as they are searched for. */
  public byte[] bytes() {
    return view.bytes();
  }

  public int start(int index) {
    return view.fromOriginal(written.start(index));
  }

  public int length(int index) {
    if (view.isAligned()) {
      return written.length(index);
    }
    return view.fromOriginal(written.start(index) + written.length(index)) - start(index);
  }
}
