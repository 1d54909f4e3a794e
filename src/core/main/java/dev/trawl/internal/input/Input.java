package dev.trawl.internal.input;

import java.io.IOException;

/** Something to search, which is opened when its turn comes. */
public interface Input {
  /** What error messages call it. */
  String name();

  Content open() throws IOException;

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
