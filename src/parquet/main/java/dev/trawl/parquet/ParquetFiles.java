package dev.trawl.parquet;

import dev.trawl.formats.fields.ParquetProvider;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Input;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/** The module's entry point. */
public final class ParquetFiles implements ParquetProvider {
  private final PagePool pool = new PagePool();

  /** For {@link java.util.ServiceLoader}. */
  public ParquetFiles() {}

  @Override
  public Columns open(Content.Seekable file, List<String> fields, long memory) throws IOException {
    return new ChosenColumns(new ParquetFile(file, new Limits(memory)), fields, pool);
  }

  @Override
  public OutputStream copy(Input input, OutputStream out, long memory) {
    return new KeptRows(input, out, new Limits(memory), pool);
  }

  @Override
  public OutputStream edit(Input input, OutputStream out, long memory) {
    return new ChangedValues(input, out, memory, pool);
  }
}
