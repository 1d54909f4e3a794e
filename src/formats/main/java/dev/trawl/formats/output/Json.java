package dev.trawl.formats.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.SerializableString;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.io.CharacterEscapes;
import com.fasterxml.jackson.core.io.SerializedString;
import dev.trawl.internal.base.Failures;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** JSON Lines, through Jackson, which only the runs that print JSON load. */
public final class Json {
  private static final JsonFactory FACTORY =
      JsonFactory.builder().disable(StreamWriteFeature.FLUSH_PASSED_TO_STREAM).build();

  private final JsonGenerator generator;

  /** Writes the fields of one object. */
  public interface Fields {
    void writeTo(JsonGenerator json) throws IOException;
  }

  public Json(OutputStream out) {
    try {
      generator = FACTORY.createGenerator(out);
    } catch (IOException e) {
      throw Failures.of("standard output", e);
    }
    generator.setRootValueSeparator(null);
    generator.setCharacterEscapes(new ControlEscapes());
  }

  /** One object, with no newline. */
  public static String toText(Fields fields) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    new Json(bytes).line(fields);
    return bytes.toString(UTF_8).stripTrailing();
  }

  /** Writes one object on a line of its own. */
  public void line(Fields fields) {
    try {
      generator.writeStartObject();
      fields.writeTo(generator);
      generator.writeEndObject();
      generator.writeRaw('\n');
      generator.flush();
    } catch (IOException e) {
      throw Failures.of("standard output", e);
    }
  }

  /** Adds DEL and U+0080 to U+009F, which JSON allows as they are but a terminal obeys. */
  private static final class ControlEscapes extends CharacterEscapes {
    private static final long serialVersionUID = 1;

    @Override
    public int[] getEscapeCodesForAscii() {
      int[] codes = standardAsciiEscapesForJSON();
      codes[0x7f] = ESCAPE_STANDARD;
      return codes;
    }

    @Override
    public @Nullable SerializableString getEscapeSequence(int character) {
      return Character.isISOControl(character)
          ? new SerializedString(String.format("\\u%04X", character))
          : null;
    }
  }

  /** Writes bytes as a string. If they are not UTF-8, also writes them in hex as NAMEHex. */
  public static void bytesField(JsonGenerator json, String name, byte[] bytes) throws IOException {
    String text = new String(bytes, UTF_8);
    json.writeStringField(name, text);
    if (text.indexOf('\ufffd') >= 0 && !Arrays.equals(text.getBytes(UTF_8), bytes)) {
      json.writeStringField(name + "Hex", HexFormat.of().formatHex(bytes));
    }
  }
}
