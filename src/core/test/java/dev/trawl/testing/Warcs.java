package dev.trawl.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.UUID;
import java.util.zip.GZIPOutputStream;

/** Writes the records of web archives. A string stands for bytes, one in each character. */
public final class Warcs {
  private Warcs() {}

  /** A valid record with the digest of its block. Each further header ends with CRLF. */
  public static String record(String type, String contentType, String headers, String block) {
    String digest;
    try {
      digest =
          HexFormat.of()
              .formatHex(MessageDigest.getInstance("SHA-1").digest(block.getBytes(ISO_8859_1)));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError(e);
    }
    return String.join(
        "\r\n",
        "WARC/1.1",
        "WARC-Type: " + type,
        "WARC-Record-ID: <urn:uuid:" + UUID.nameUUIDFromBytes(block.getBytes(ISO_8859_1)) + ">",
        "WARC-Date: 2026-01-01T00:00:00Z",
        "WARC-Target-URI: http://site.test/" + block.length(),
        "WARC-Block-Digest: sha1:" + digest,
        "Content-Type: " + contentType,
        headers + "Content-Length: " + block.length(),
        "",
        block,
        "",
        "");
  }

  /** The text of a page, as a WET file has it. */
  public static String conversion(String text) {
    return record("conversion", "text/plain", "", text);
  }

  public static String response(String httpHeaders, String body) {
    return record(
        "response",
        "application/http; msgtype=response",
        "",
        "HTTP/1.1 200 OK\r\n" + httpHeaders + "\r\n" + body);
  }

  public static String gzip(String text) {
    ByteArrayOutputStream stored = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(stored)) {
      out.write(text.getBytes(ISO_8859_1));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return stored.toString(ISO_8859_1);
  }

  public static String chunked(String body, int size) {
    StringBuilder chunks = new StringBuilder();
    for (int at = 0; at < body.length(); at += size) {
      String chunk = body.substring(at, Math.min(body.length(), at + size));
      chunks
          .append(Integer.toHexString(chunk.length()))
          .append("\r\n")
          .append(chunk)
          .append("\r\n");
    }
    return chunks + "0\r\n\r\n";
  }
}
