package dev.trawl.spark.internal;

import dev.trawl.TrawlException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.CharacterCodingException;
import org.apache.hadoop.fs.FSError;

/** A stream whose failures give the user's name for the file, and not that of a temporary one. */
public final class NamedOutput extends OutputStream {
  private final String name;
  private final OutputStream target;
  private boolean closed;

  /** Creates the file. */
  public interface Creator {
    OutputStream create() throws IOException;
  }

  public NamedOutput(String name, Creator creator) {
    this.name = name;
    try {
      target = creator.create();
    } catch (IOException | FSError e) {
      throw failure(e);
    }
  }

  @Override
  public void write(int value) {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    try {
      target.write(bytes, offset, length);
    } catch (IOException | FSError e) {
      throw failure(e);
    }
  }

  @Override
  public void close() {
    try {
      if (!closed) {
        closed = true;
        target.close();
      }
    } catch (IOException | FSError e) {
      throw failure(e);
    }
  }

  /** The local file system reports a full disk as an error around the exception. */
  private TrawlException failure(Throwable thrown) {
    Throwable cause = thrown instanceof FSError ? thrown.getCause() : thrown;
    if (cause instanceof CharacterCodingException) {
      return new TrawlException(
          name + ": a selected record is not valid in the input's encoding; check --encoding",
          cause);
    }
    return HadoopPaths.failure(name, cause instanceof IOException io ? io : new IOException(cause));
  }
}
