package dev.trawl.cli.job;

import dev.trawl.cli.files.Operand;
import dev.trawl.cli.files.Operands;
import dev.trawl.formats.Opener;
import dev.trawl.formats.UndecodedListener;
import dev.trawl.formats.Unpacker;
import dev.trawl.internal.input.Content;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;

/** Decodes the inputs of a text search, and remembers those that it could only recognise. */
final class TextDecoder implements Operands.Decoder {
  private static final byte[] WHOLE = {};

  private final Progress progress;
  private final Consumer<String> warnings;
  private final List<Notice> notices = Collections.synchronizedList(new ArrayList<>());
  private Opener opener;
  private boolean refuses;

  /** A line for the user about a part of {@code file}. */
  record Notice(Operand file, String message) {}

  TextDecoder(Opener opener, Progress progress, Consumer<String> warnings) {
    this.warnings = warnings;
    this.opener = opener;
    this.progress = progress;
  }

  void refuseUndecoded() {
    refuses = true;
  }

  void endLinesAt(byte terminator) {
    opener = opener.joiningWith(terminator);
  }

  @Override
  public Content decode(Operand file, Content stored) throws IOException {
    return opener.decode(
        file.labelOf(WHOLE).text(),
        progress.watch(stored, file.storedShare()),
        noticesOf(file, WHOLE));
  }

  Unpacker unpack(Operand file, Content stored) {
    return opener.unpack(progress.watch(stored, file.storedShare()), path -> noticesOf(file, path));
  }

  List<Notice> notices() {
    return List.copyOf(notices);
  }

  private UndecodedListener noticesOf(Operand file, byte[] path) {
    return new UndecodedListener() {
      @Override
      public void undecoded(String message) throws IOException {
        if (refuses) {
          UndecodedListener.REFUSE.undecoded(message);
        }
        file.inOrder(() -> notices.add(new Notice(file, named(message))));
      }

      @Override
      public void warn(String message) {
        file.inOrder(() -> warnings.accept(named(message)));
      }

      private String named(String message) {
        return file.labelOf(path).text() + ": " + message;
      }
    };
  }
}
