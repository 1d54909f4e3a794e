package dev.trawl.internal.input;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Executor;

/** Something to search, which is opened only when the search comes near it. */
public interface Input {
  /** The name used in error messages. */
  String name();

  Content open() throws IOException;

  /**
   * Opens it for a search, which may read it before its turn.
   *
   * @param inOrder takes the tasks that tell the user about the input. It runs each when the search
   *     reaches the bytes that were being read, or never if the search stops before them.
   */
  default Content open(Executor inOrder) throws IOException {
    return open();
  }

  static Input of(Path file) {
    return opening(file.toString(), () -> Content.of(file));
  }

  static Input of(String name, Content content) {
    return opening(name, () -> content);
  }

  static Input opening(String name, Opening opening) {
    return new Input() {
      @Override
      public String name() {
        return name;
      }

      @Override
      public Content open() throws IOException {
        return opening.open();
      }
    };
  }

  /** Opens an input's bytes. */
  interface Opening {
    Content open() throws IOException;
  }
}
