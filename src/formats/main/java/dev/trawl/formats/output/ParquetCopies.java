package dev.trawl.formats.output;

import dev.trawl.formats.StoredForm;
import dev.trawl.formats.fields.ParquetProvider;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Input;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The forms in which one run copies its Parquet inputs. The copies share its memory. */
public final class ParquetCopies {
  private final long memory;
  private final boolean edits;

  /** Null until such a file is met. */
  private @Nullable ParquetProvider provider;

  /**
   * If it {@code edits}, a copy has all rows with changed values, and otherwise some as they are.
   */
  public ParquetCopies(long memory, boolean edits) {
    this.edits = edits;
    this.memory = memory;
  }

  /** The form of a file that is about to be searched, and is read again for its kept rows. */
  public synchronized StoredForm formOf(String name, Path file) throws IOException {
    ParquetProvider loaded = provider != null ? provider : ParquetProvider.load();
    provider = loaded;
    List<Object> searched = versionOf(file);
    Input unchanged =
        Input.opening(
            name,
            () -> {
              if (!versionOf(file).equals(searched)) {
                throw new IOException("it has changed since it was searched");
              }
              return Content.of(file);
            });
    return StoredForm.of(
        out -> edits ? loaded.edit(unchanged, out, memory) : loaded.copy(unchanged, out, memory));
  }

  private static List<Object> versionOf(Path file) throws IOException {
    BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
    return List.of(
        attributes.size(), attributes.lastModifiedTime(), String.valueOf(attributes.fileKey()));
  }
}
