package dev.trawl.internal.input;

import java.io.IOException;
import java.nio.file.Path;

/** Something to search, which is opened when its turn comes. */
public interface Input {
  /** What error messages call it. */
  String name();

  Content open() throws IOException;

  static Input of(Path file) {
    return new Input() {
      @Override
      public String name() {
        return file.toString();
      }

      @Override
      public Content open() throws IOException {
        return Content.of(file);
      }
    };
  }

  static Input of(String name, Content content) {
    return new Input() {
      @Override
      public String name() {
        return name;
      }

      @Override
      public Content open() {
        return content;
      }
    };
  }
}
