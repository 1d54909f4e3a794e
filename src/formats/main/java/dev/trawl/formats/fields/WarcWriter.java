package dev.trawl.formats.fields;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.trawl.internal.base.Bytes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes a WARC record with changed values, and with the lengths and digests that it then has. A
 * body that changes is stored decoded.
 */
final class WarcWriter {
  private static final String LENGTH = "Content-Length";
  private static final String BASE32 = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567";
  private static final Map<String, String> ALGORITHMS =
      Map.of("md5", "MD5", "sha1", "SHA-1", "sha256", "SHA-256", "sha512", "SHA-512");

  private final byte[] text;
  private final int start;
  private final int end;
  private final HeaderLines headers;
  private final int blockEnd;

  WarcWriter(byte[] text, int start, int end) {
    WarcHead head = new WarcHead(text, start, end);
    this.text = text;
    this.start = start;
    this.end = end;
    this.headers = head.headers;
    this.blockEnd = (int) head.blockEnd;
  }

  void write(ValuePlaces places, List<byte @Nullable []> values, OutputStream out)
      throws IOException {
    ByteArrayOutputStream head = new ByteArrayOutputStream();
    int copied = start;
    int bodyStart = headers.end();
    byte[] http = null;
    byte[] body = null;
    for (int i = 0; i < values.size(); i++) {
      byte[] value = values.get(i);
      if (places.start(i) < headers.end()) {
        if (value != null) {
          head.write(text, copied, places.start(i) - copied);
          head.writeBytes(
              new String(value, ISO_8859_1)
                  .replace("\r", "%0D")
                  .replace("\n", "%0A")
                  .getBytes(ISO_8859_1));
          copied = places.end(i);
        }
      } else if (places.fields.get(i).equals(WarcLayout.BODY)) {
        bodyStart = places.start(i);
        body = value;
      } else {
        http = value;
      }
    }
    head.write(text, copied, headers.end() - copied);

    Map<String, String> facts = new HashMap<>();
    ByteArrayOutputStream block = new ByteArrayOutputStream();
    if (bodyStart > headers.end()) {
      block.writeBytes(httpHead(bodyStart, http, body));
    }
    block.writeBytes(body != null ? body : Arrays.copyOfRange(text, bodyStart, blockEnd));
    facts.put(LENGTH, String.valueOf(block.size()));
    if (body != null || http != null) {
      putDigest("WARC-Block-Digest", block.toByteArray(), facts);
    }
    if (body != null) {
      putDigest("WARC-Payload-Digest", body, facts);
    }
    out.write(with(head.toByteArray(), facts, List.of()));
    block.writeTo(out);
    out.write(text, blockEnd, end - blockEnd);
  }

  /** The HTTP headers, which end at {@code bodyStart}, with their change and that of the body. */
  private byte[] httpHead(int bodyStart, byte @Nullable [] changed, byte @Nullable [] body)
      throws IOException {
    HeaderLines original = new HeaderLines(text, headers.end(), bodyStart);
    byte[] head = changed != null ? changed : Arrays.copyOfRange(text, headers.end(), bodyStart);
    HeaderLines lines = linesOf(head);
    if (lines.end() != head.length || lines.count() > original.count()) {
      throw new IOException(
          "a replacement would break the lines of a record's HTTP headers; give --field body");
    }
    if (body == null) {
      return head;
    }
    List<String> outdated = new ArrayList<>(List.of("Content-MD5", "Digest", "Content-Digest"));
    if (new HttpBody(original, text, blockEnd).isEncoded()) {
      outdated.addAll(List.of("Content-Encoding", "Transfer-Encoding"));
    }
    return with(head, Map.of(LENGTH, String.valueOf(body.length)), outdated);
  }

  private static HeaderLines linesOf(byte[] head) {
    return new HeaderLines(Arrays.copyOf(head, head.length + Bytes.PADDING), 0, head.length);
  }

  /** Headers with other values for those of them that have these names, and without some. */
  private static byte[] with(byte[] head, Map<String, String> values, List<String> dropped) {
    HeaderLines lines = linesOf(head);
    String old = new String(head, ISO_8859_1);
    StringBuilder result = new StringBuilder();
    int copied = 0;
    for (int header = 0; header < lines.count(); header++) {
      String name = lines.name(header);
      if (dropped.stream().anyMatch(name::equalsIgnoreCase)) {
        result.append(old, copied, lines.nameStart(header));
        copied = old.indexOf('\n', lines.valueEnd(header)) + 1;
      }
      for (Map.Entry<String, String> value : values.entrySet()) {
        if (name.equalsIgnoreCase(value.getKey())) {
          result.append(old, copied, lines.valueStart(header)).append(value.getValue());
          copied = lines.valueEnd(header);
        }
      }
    }
    return result.append(old, copied, old.length()).toString().getBytes(ISO_8859_1);
  }

  /** A digest keeps its algorithm and its alphabet. An unknown algorithm gives way to SHA-1. */
  private void putDigest(String name, byte[] bytes, Map<String, String> facts) {
    String old = headers.values(name);
    if (old.isEmpty()) {
      return;
    }
    String label = old.substring(0, Math.max(0, old.indexOf(':')));
    String algorithm = ALGORITHMS.get(label.replace("-", ""));
    try {
      byte[] digest =
          MessageDigest.getInstance(algorithm == null ? "SHA-1" : algorithm).digest(bytes);
      boolean inHex = old.matches(".*:\\p{XDigit}{" + 2 * digest.length + "}");
      facts.put(
          name,
          (algorithm == null ? "sha1" : label)
              + ":"
              + (inHex ? HexFormat.of().formatHex(digest) : base32(digest)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has " + algorithm, e);
    }
  }

  private static String base32(byte[] bytes) {
    StringBuilder digits = new StringBuilder();
    for (int bit = 0; bit < Byte.SIZE * bytes.length; bit += 5) {
      int at = bit / Byte.SIZE;
      int pair =
          (bytes[at] & 0xff) << Byte.SIZE | (at + 1 < bytes.length ? bytes[at + 1] & 0xff : 0);
      digits.append(BASE32.charAt(pair >> (11 - bit % Byte.SIZE) & 31));
    }
    return digits + "=".repeat(-digits.length() & 7);
  }
}
