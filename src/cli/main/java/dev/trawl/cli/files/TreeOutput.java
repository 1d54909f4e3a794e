package dev.trawl.cli.files;

import dev.trawl.TrawlException;
import dev.trawl.formats.StoredForm;
import dev.trawl.formats.output.OutputTree;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.sink.BatchSink;
import dev.trawl.internal.sink.SelectSink;
import dev.trawl.internal.sink.SelectionOutput;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes each input's header and selected records to its own file under {@code --output-dir}. */
public final class TreeOutput implements SelectionOutput, AutoCloseable {
  private final Copies copies;
  private final OutputTree tree;
  private final Consumer<TrawlException> failures;
  private boolean selectedAny;

  /** The input's copy, and that of its mates. None between inputs, or if it gets no copy. */
  private final List<OutputTree.Entry> files = new ArrayList<>();

  /** The same for the records that are not selected, if they are copied too. */
  private final List<OutputTree.Entry> others = new ArrayList<>();

  /** The inputs that were searched to their end, and yet got no copy. */
  private final Map<Input, TrawlException> uncopied = new HashMap<>();

  /** Those of them that failed in the background, when they were read again for their copies. */
  private final Map<Input, TrawlException> unreadable = new ConcurrentHashMap<>();

  private StoredForm form = StoredForm.PLAIN;
  private boolean unencodable;

  public TreeOutput(Copies copies, OutputTree tree, Consumer<TrawlException> failures) {
    this.copies = copies;
    this.tree = tree;
    this.failures = failures;
  }

  /** What a skipped file holds is not known, and a finished job must not look like a failure. */
  public boolean selectedAny() {
    return selectedAny || copies.skippedAny();
  }

  /** Has a sink pass its other records to their files, if there is a folder for them. */
  public SelectSink withOthersOf(SelectSink sink) {
    if (copies.roots().size() > 1) {
      sink.passOthersTo(new Others());
    }
    return sink;
  }

  @Override
  public boolean usesCounts() {
    return false;
  }

  @Override
  public boolean usesHighlights() {
    return false;
  }

  @Override
  public boolean isCopy() {
    return true;
  }

  @Override
  public boolean isVerbatim() {
    return true;
  }

  @Override
  public void begin(Input input) {
    unencodable = false;
    for (Operand file : copies.sampleOf(Operand.of(input))) {
      Copies.Copy copy = copies.take(file);
      if (copy != null) {
        form = copy.form();
        files.add(tree.create(copy.files().get(0), form));
        if (copy.files().size() > 1) {
          others.add(tree.create(copy.files().get(1), form));
        }
      }
    }
  }

  @Override
  public void header(TextRecord header) {
    write(header, files);
  }

  @Override
  public void accept(TextRecord record, boolean selected) {
    write(record, files);
  }

  @Override
  public void end(Input input, long selected, @Nullable TrawlException failure) {
    selectedAny |= selected > 0;
    if (failure != null) {
      discard();
      failures.accept(failure);
    } else if (unencodable) {
      TrawlException invalid =
          new TrawlException(
              input.name()
                  + ": a selected record is not valid "
                  + form.encoding()
                  + ", so it cannot be copied unchanged; check --encoding");
      uncopied.put(input, invalid);
      failures.accept(invalid);
    } else {
      commit(files, input);
      commit(others, input);
    }
  }

  /**
   * Waits for the copies, and reports the inputs that failed while theirs was written, also in the
   * summary of the sink that searched them.
   */
  public void finish(BatchSink sink) {
    tree.finish();
    unreadable.values().stream()
        .sorted(Comparator.comparing(TrawlException::toString))
        .forEach(failures);
    uncopied.putAll(unreadable);
    sink.summarizeFailures(uncopied);
  }

  /** Drops the file that a failed search was writing. */
  @Override
  public void close() {
    discard();
  }

  private void write(TextRecord record, List<OutputTree.Entry> files) {
    try {
      int mate = record.end() - record.mateLength();
      if (!files.isEmpty()) {
        files.get(0).write(record.text(), record.start(), mate - record.start());
      }
      if (!files.isEmpty() && record.mateLength() > 0) {
        files.get(files.size() - 1).write(record.text(), mate, record.mateLength());
      }
    } catch (CharacterCodingException e) {
      unencodable = true;
      discard();
    }
  }

  private void commit(List<OutputTree.Entry> entries, Input input) {
    entries.forEach(entry -> entry.commit(failure -> unreadable.putIfAbsent(input, failure)));
    entries.clear();
  }

  private void discard() {
    files.forEach(OutputTree.Entry::discard);
    files.clear();
    others.forEach(OutputTree.Entry::discard);
    others.clear();
  }

  /** Its files begin and end with those of the selected records, so that both or neither exist. */
  private final class Others implements SelectionOutput {
    @Override
    public boolean isCopy() {
      return true;
    }

    @Override
    public boolean isVerbatim() {
      return true;
    }

    @Override
    public void header(TextRecord header) {
      write(header, others);
    }

    @Override
    public void accept(TextRecord record, boolean selected) {
      write(record, others);
    }

    @Override
    public void end(Input input, long selected, @Nullable TrawlException failure) {}
  }
}
