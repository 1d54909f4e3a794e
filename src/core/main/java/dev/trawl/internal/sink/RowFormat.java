package dev.trawl.internal.sink;

import dev.trawl.internal.input.Input;
import java.util.function.Consumer;

/** Makes a row of each selected record and its matches. */
public interface RowFormat {
  /** Starts the rows of one slice. It is called on any thread. */
  Consumer<SelectedRecord> open(Input input, OutputBuffer into);

  /** Where the rows go, in order. */
  OutputBuffer out();
}
