package dev.trawl.internal.sink;

import dev.trawl.internal.input.Input;
import java.io.OutputStream;
import java.util.function.Consumer;

/** Makes a row of each selected record and its matches, on the thread that has scanned them. */
public interface RowFormat {
  /** Starts the rows of one slice. It is called on any thread. */
  Consumer<SelectedRecord> open(Input input, Draft draft);

  /** Where the rows go, in order. */
  OutputStream out();
}
