package dev.trawl.parquet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.trawl.parquet.Schema.Column;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.util.UUID;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.Type;

/** The text of a column's values, which is what Spark casts them to in the time zone UTC. */
final class ValueText {
  /** Writers allow 38 or 76. Printing takes time that grows with the square of it. */
  private static final int MOST_DIGITS = 1000;

  private static final long SECONDS_PER_DAY = 86_400;
  private static final int JULIAN_DAY_OF_1970 = 2_440_588;

  private enum Kind {
    BYTES,
    BOOLEAN,
    SIGNED,
    UNSIGNED,
    FLOATING,
    DECIMAL,
    DATE,
    TIME,
    TIMESTAMP,
    JULIAN_TIMESTAMP,
    UUID
  }

  private final SchemaElement element;
  private final Kind kind;

  /** The digits after the point, in a decimal or in the seconds of a time. */
  private final int scale;

  ValueText(Column column) {
    element = column.element();
    String annotation = annotationOf(element);
    kind = kindOf(annotation, column.width());
    scale =
        switch (annotation) {
          case "DECIMAL" ->
              element.isSetLogicalType() && element.logicalType.isSetDECIMAL()
                  ? element.logicalType.getDECIMAL().scale
                  : element.scale;
          case "TIME" -> scaleOf(element.logicalType.getTIME().unit);
          case "TIMESTAMP" -> scaleOf(element.logicalType.getTIMESTAMP().unit);
          default -> annotation.endsWith("MILLIS") ? 3 : 6;
        };
  }

  /** The name of an element's logical type, or else of its older converted type, or "". */
  static String annotationOf(SchemaElement element) {
    if (element.isSetLogicalType() && element.logicalType.isSet()) {
      return element.logicalType.getSetField().getFieldName();
    }
    return element.isSetConverted_type() ? element.converted_type.name() : "";
  }

  private static int scaleOf(TimeUnit unit) {
    return unit.isSetMILLIS() ? 3 : unit.isSetMICROS() ? 6 : 9;
  }

  private Kind kindOf(String annotation, int width) {
    return switch (element.type) {
      case BOOLEAN -> Kind.BOOLEAN;
      case FLOAT, DOUBLE -> Kind.FLOATING;
      case INT96 -> Kind.JULIAN_TIMESTAMP;
      case INT32, INT64 ->
          switch (annotation) {
            case "DECIMAL" -> Kind.DECIMAL;
            case "DATE" -> width == Integer.BYTES ? Kind.DATE : Kind.SIGNED;
            case "TIME", "TIME_MILLIS", "TIME_MICROS" -> Kind.TIME;
            case "TIMESTAMP", "TIMESTAMP_MILLIS", "TIMESTAMP_MICROS" -> Kind.TIMESTAMP;
            case "INTEGER" ->
                element.logicalType.getINTEGER().isSigned ? Kind.SIGNED : Kind.UNSIGNED;
            default -> annotation.startsWith("UINT") ? Kind.UNSIGNED : Kind.SIGNED;
          };
      case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY ->
          switch (annotation) {
            case "DECIMAL" -> Kind.DECIMAL;
            case "UUID" -> width == 2 * Long.BYTES ? Kind.UUID : Kind.BYTES;
            case "FLOAT16" -> width == Short.BYTES ? Kind.FLOATING : Kind.BYTES;
            default -> Kind.BYTES;
          };
    };
  }

  /** Whether a value is its own text, as strings and binary values are. */
  boolean isStoredBytes() {
    return kind == Kind.BYTES;
  }

  /** Whether JSON has this text, which {@link #of} gave, as a string. */
  boolean isQuoted(Value text) {
    return switch (kind) {
      case BOOLEAN, SIGNED, UNSIGNED, DECIMAL -> false;
      // NaN and Infinity are no numbers there.
      case FLOATING -> text.bytes[text.to - 1] > '9';
      default -> true;
    };
  }

  byte[] of(Value value) throws IOException {
    return textOf(value).getBytes(ISO_8859_1);
  }

  private String textOf(Value value) throws IOException {
    byte[] bytes = value.bytes;
    return switch (kind) {
      case BYTES -> new String(bytes, value.from, value.length(), ISO_8859_1);
      case BOOLEAN -> Boolean.toString(bytes[value.from] != 0);
      case SIGNED -> Long.toString(number(value));
      case UNSIGNED ->
          value.length() == Long.BYTES
              ? Long.toUnsignedString(number(value))
              : Integer.toUnsignedString((int) number(value));
      case FLOATING -> floating(value);
      case DECIMAL -> decimal(value);
      case DATE -> LocalDate.ofEpochDay(number(value)).toString();
      case TIME -> time(number(value), scale);
      case TIMESTAMP -> timestamp(0, number(value), scale);
      case JULIAN_TIMESTAMP ->
          timestamp(
              (long) LittleEndian.intAt(bytes, value.from + Long.BYTES) - JULIAN_DAY_OF_1970,
              LittleEndian.longAt(bytes, value.from),
              9);
      case UUID -> {
        ByteBuffer halves = ByteBuffer.wrap(bytes, value.from, value.length());
        yield new java.util.UUID(halves.getLong(), halves.getLong()).toString();
      }
    };
  }

  private static long number(Value value) {
    return value.length() == Long.BYTES
        ? LittleEndian.longAt(value.bytes, value.from)
        : LittleEndian.intAt(value.bytes, value.from);
  }

  private static String floating(Value value) {
    if (value.length() == Double.BYTES) {
      return Double.toString(Double.longBitsToDouble(number(value)));
    }
    if (value.length() == Float.BYTES) {
      return Float.toString(Float.intBitsToFloat((int) number(value)));
    }
    int half = (value.bytes[value.from] & 0xff) | value.bytes[value.from + 1] << 8;
    int exponent = half >> 10 & 0x1f;
    int fraction = half & 0x3ff;
    float size =
        exponent == 0x1f
            ? fraction == 0 ? Float.POSITIVE_INFINITY : Float.NaN
            : Math.scalb(
                (float) (fraction + (exponent == 0 ? 0 : 0x400)), Math.max(exponent, 1) - 25);
    return Float.toString(half < 0 ? -size : size);
  }

  private String decimal(Value value) throws IOException {
    if (Math.abs((long) scale) > MOST_DIGITS || value.length() > MOST_DIGITS / 2) {
      throw new IOException("a decimal has more than " + MOST_DIGITS + " digits");
    }
    if (element.type == Type.INT32 || element.type == Type.INT64) {
      return BigDecimal.valueOf(number(value), scale).toPlainString();
    }
    Damage.check(value.length() > 0, "a decimal has no digits");
    BigInteger digits = new BigInteger(value.bytes, value.from, value.length());
    return new BigDecimal(digits, scale).toPlainString();
  }

  private static String timestamp(long days, long units, int scale) {
    long perDay = SECONDS_PER_DAY * perSecond(scale);
    return LocalDate.ofEpochDay(days + Math.floorDiv(units, perDay))
        + " "
        + time(Math.floorMod(units, perDay), scale);
  }

  /** It may be 24:00:00, which {@code LocalTime} refuses. */
  private static String time(long units, int scale) {
    long perSecond = perSecond(scale);
    long seconds = units / perSecond;
    StringBuilder text = new StringBuilder();
    for (long part : new long[] {seconds / 3600, seconds / 60 % 60, seconds % 60}) {
      text.append(text.isEmpty() ? "" : ":").append(part < 10 ? "0" : "").append(part);
    }
    long rest = Math.abs(units % perSecond);
    text.append(rest == 0 ? "" : ".");
    for (long unit = perSecond / 10; rest > 0; rest %= unit, unit /= 10) {
      text.append(rest / unit);
    }
    return text.toString();
  }

  private static long perSecond(int scale) {
    return scale == 3 ? 1_000 : scale == 6 ? 1_000_000 : 1_000_000_000;
  }
}
