package dev.trawl.spark.internal;

import dev.trawl.formats.Opener;
import dev.trawl.formats.StoredForm;
import dev.trawl.formats.UndecodedListener;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.input.Content;
import java.io.IOException;
import java.io.InputStream;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.CompressionCodecFactory;
import org.apache.hadoop.io.compress.Lz4Codec;
import org.apache.hadoop.io.compress.SnappyCodec;
import org.jspecify.annotations.Nullable;

/**
 * An open Hadoop file. Trawl tells most compressions by their content. Those of Hadoop's codecs
 * have no magic, so they are told by the name's ending, as Hadoop does.
 */
public final class StoredFile {
  /** Trawl decodes these itself, which is faster and notices every cut. */
  private static final Set<String> OWN_ENDINGS = Set.of(".gz", ".bz2", ".zst");

  private final Path path;
  private final Content.Seekable bytes;
  private final Opener opener;
  private final @Nullable CompressionCodec codec;

  private StoredFile(
      Path path, Content.Seekable bytes, Opener opener, @Nullable CompressionCodec codec) {
    this.path = path;
    this.bytes = bytes;
    this.opener = opener;
    this.codec = codec;
  }

  /** Opens a file, to be read once through {@link #decoded} or {@link #form}. */
  public static StoredFile open(Path path, Configuration hadoop, Opener opener) throws IOException {
    FileSystem files = HadoopPaths.fileSystem(path, hadoop);
    long size = files.getFileStatus(path).getLen();
    FSDataInputStream stream = files.open(path);
    try {
      Signature signature = opener.isRaw() || size == 0 ? null : Signature.of(stream, size);
      CompressionCodec codec =
          signature == null || (signature == Signature.PARQUET && opener.readsRecords())
              ? null
              : codecOf(path, signature, hadoop);
      Content.Seekable bytes = new Content.Seekable(new HadoopStorage(stream, size), 0, size);
      return new StoredFile(path, bytes.observed(Cancellation.ofThisTask()), opener, codec);
    } catch (IOException | RuntimeException e) {
      Failures.closeQuietly(stream);
      throw e;
    }
  }

  /** The stored size. */
  long size() {
    return bytes.size();
  }

  /** Hadoop's codec around what {@link #form} describes, if there is one. */
  public @Nullable CompressionCodec codec() {
    return codec;
  }

  /** The text, which takes over the file. */
  public Content decoded() throws IOException {
    Content text =
        opener.decode(
            path.getName(),
            codec == null ? bytes : new Content.Streamed(stream(), false),
            UndecodedListener.logging(path.toString()));
    // A few stored bytes can stand for seconds of text.
    return text instanceof Content.Streamed streamed
        ? streamed.observed(Cancellation.ofThisTask())
        : text;
  }

  /** How the text is stored, or null for Parquet that is read as records. This closes the file. */
  public @Nullable StoredForm form() throws IOException {
    if (codec == null && opener.readsRecords() && Opener.isParquet(bytes)) {
      bytes.close();
      return null;
    }
    return StoredForm.of(stream(), opener);
  }

  private InputStream stream() throws IOException {
    if (codec instanceof SnappyCodec || codec instanceof Lz4Codec) {
      return new HadoopBlockStream(bytes.stream(), codec instanceof SnappyCodec);
    }
    return codec == null ? bytes.stream() : codec.createInputStream(bytes.stream());
  }

  private static @Nullable CompressionCodec codecOf(
      Path path, Signature signature, Configuration hadoop) throws IOException {
    CompressionCodec codec = new CompressionCodecFactory(hadoop).getCodec(path);
    if (codec != null && signature == Signature.LZOP) {
      return codec;
    }
    if (signature.refusal() != null) {
      throw new IOException(signature.refusal());
    }
    boolean own =
        signature == Signature.FRAMED
            || (codec != null && OWN_ENDINGS.contains(codec.getDefaultExtension()));
    return own ? null : codec;
  }
}
