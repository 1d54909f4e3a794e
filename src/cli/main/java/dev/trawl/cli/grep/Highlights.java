package dev.trawl.cli.grep;

import dev.trawl.internal.base.IntList;
import dev.trawl.internal.sink.MatchingLines;

/** The matches in one line, which can be gone through once. */
interface Highlights {
  Highlights NONE = receiver -> {};

  /** Receives one match. */
  interface Receiver {
    void match(int start, int end);
  }

  void forEach(Receiver receiver);

  /** Those of whichever line the cursor then stands at. */
  static Highlights of(MatchingLines lines, boolean forgetful) {
    return receiver -> {
      for (; lines.hasMatch(); lines.passMatch(forgetful)) {
        receiver.match(lines.matchStart(), lines.matchEnd());
      }
    };
  }

  /** A copy that needs no cursor, with its positions moved by {@code shift}. */
  default Highlights detached(int shift) {
    IntList bounds = new IntList();
    forEach(
        (start, end) -> {
          bounds.add(start + shift);
          bounds.add(end + shift);
        });
    return receiver -> {
      for (int i = 0; i < bounds.size(); i += 2) {
        receiver.match(bounds.get(i), bounds.get(i + 1));
      }
    };
  }
}
