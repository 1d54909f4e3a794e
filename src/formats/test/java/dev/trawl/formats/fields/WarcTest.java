package dev.trawl.formats.fields;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.code_intelligence.jazzer.junit.FuzzTest;
import com.github.luben.zstd.Zstd;
import dev.trawl.formats.Opener;
import dev.trawl.formats.StoredForm;
import dev.trawl.testing.RecordTexts;
import dev.trawl.testing.Warcs;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.params.provider.MethodSource;
import org.netpreserve.jwarc.WarcReader;
import org.netpreserve.jwarc.WarcRecord;
import org.netpreserve.jwarc.WarcResponse;

/** The fuzz target runs on its seeds alone, unless {@code JAZZER_FUZZ=1} is set. */
class WarcTest {
  private static final RecordQuery BODY = new RecordQuery(null, List.of("body"));
  private static final RecordQuery ALL = new RecordQuery(RecordFormat.WARC, List.of());
  private static final String PAGE = "<p>a secret page</p>\n".repeat(20);
  private static final String GZIP = "Content-Encoding: gzip\r\n";
  private static final String CHUNKED = "Transfer-Encoding: chunked\r\n";

  @Test
  void bodiesAreThoseThatJwarcDecodes() throws IOException {
    // One uncompressed meta-block of Brotli, and the empty last one.
    int header = (PAGE.length() - 1) << 4 | 1 << 20;
    String brotli =
        ""
            + (char) (header & 0xff)
            + (char) (header >> 8 & 0xff)
            + (char) (header >> 16)
            + PAGE
            + '\3';
    List<String> records =
        List.of(
            Warcs.response("", PAGE),
            Warcs.response(GZIP, Warcs.gzip(PAGE)),
            Warcs.response(CHUNKED, Warcs.chunked(PAGE, 7)),
            Warcs.response(
                CHUNKED + "content-encoding: GZIP\r\n", Warcs.chunked(Warcs.gzip(PAGE), 5)),
            Warcs.response("Content-Encoding: deflate\r\n", deflate(true)),
            Warcs.response("Content-Encoding: br\r\n", brotli));
    for (String record : records) {
      try (WarcReader reader = new WarcReader(stream(record))) {
        byte[] expected =
            ((WarcResponse) reader.next().orElseThrow())
                .http().bodyDecoded().stream().readAllBytes();
        assertThat(values(record, "body"))
            .containsExactly(new String(expected, ISO_8859_1))
            .containsExactly(PAGE);
      }
    }
  }

  @Test
  void otherBodiesThatCrawlersStoreAreDecodedToo() throws IOException {
    String zstd = new String(Zstd.compress(PAGE.getBytes(ISO_8859_1)), ISO_8859_1);
    String all =
        Warcs.response("Content-Encoding: deflate\r\n", deflate(false))
            + Warcs.response("Content-Encoding: zstd, gzip\r\n", Warcs.gzip(zstd))
            + Warcs.response(GZIP + CHUNKED, PAGE)
            + Warcs.conversion(PAGE);
    assertThat(values(all, "body")).containsExactly(PAGE, PAGE, PAGE, PAGE);
    assertThat(values(all, "warc-type"))
        .containsExactly("response", "response", "response", "conversion");
    String gzip = Warcs.gzip(PAGE);
    String block = "HTTP/1.1 200 OK\r\n" + GZIP + "\r\n" + gzip.substring(0, gzip.length() - 8);
    assertThat(
            values(
                Warcs.record("response", "application/http", "WARC-Truncated: length\r\n", block),
                "body"))
        .containsExactly(PAGE);
    fails(
        Warcs.record("response", "application/http", "", block),
        "is cut short, or damaged in its encoding 'gzip'");
  }

  @Test
  void whatCannotBeDecodedIsAnError() {
    fails(
        Warcs.response("Content-Encoding: sdch\r\n", PAGE),
        "the encoding 'sdch', which cannot be undone");
    fails(Warcs.response("Content-Encoding: br\r\n", PAGE), "damaged in its encoding 'br'");
    fails(Warcs.response(CHUNKED, "5\r\nabcdefg\r\n0\r\n\r\n"), "damaged in its chunks");
    fails(
        Warcs.response(GZIP + GZIP, Warcs.gzip(Warcs.gzip("\0".repeat(1 << 20)).repeat(1000))),
        "decodes to more than 64");
    fails(
        Warcs.conversion("abc").replace("Length: 3", "Length: 2") + Warcs.conversion("d"),
        "does not end where its Content-Length says");
    fails(
        Warcs.conversion("abc").replace("Length: 3", "Length: 99999999999"),
        "a record is longer than");
    fails("WARC/1.1\r\n" + "a: b\r\n".repeat(200_000), "headers are longer than 1.0 MiB");
  }

  @Test
  void everyCutIsAnError() {
    String record = Warcs.conversion("text\r\n\r\nmore");
    for (int length = 1; length < record.length(); length++) {
      byte[] cut = (record + record.substring(0, length)).getBytes(ISO_8859_1);
      assertThat(Filtering.of(cut, BODY, "x", 40 + length, length % 2 == 0).messages())
          .singleElement()
          .asString()
          .startsWith("in: line 14: ")
          .endsWith("cut short");
    }
  }

  @Test
  void skippingHidesNoWholeRecord() {
    String whole = Warcs.conversion("kept");
    String archive =
        Warcs.conversion(PAGE).substring(0, 300)
            + whole
            + Warcs.response("Content-Encoding: x\r\n", "?")
            + whole;
    Filtering result =
        Filtering.inAnyBatches(
            archive.getBytes(ISO_8859_1), BODY.skippingMalformed(true), "absent", 70);
    assertThat(result.copy()).isEqualTo(whole + whole);
    assertThat(result.messages())
        .singleElement()
        .asString()
        .contains("skipped 2 malformed records");
  }

  @Test
  void aCopyHoldsWholeRecordsInAMemberEachThatJwarcValidates() throws Exception {
    for (int seed = 0; seed < 12; seed++) {
      Random random = new Random(seed * 7919L);
      List<String> kept = new ArrayList<>();
      String archive = archive(random, seed == 0 ? 5000 : seed * 2, kept);
      String copy =
          Filtering.inAnyBatches(
                  archive.getBytes(ISO_8859_1),
                  BODY,
                  "secret",
                  seed == 0 ? 50_000 : 1 + random.nextInt(900))
              .copy();
      assertThat(copy).isEqualTo(String.join("", kept));

      ByteArrayOutputStream stored = new ByteArrayOutputStream();
      try (OutputStream out =
          StoredForm.of(stream(Warcs.gzip(archive)), Opener.decoding(null, 1)).open(stored, 2)) {
        for (int at = 0; at < copy.length(); at += 9999) {
          out.write(copy.substring(at, Math.min(copy.length(), at + 9999)).getBytes(ISO_8859_1));
        }
      }
      validate(stored.toByteArray(), kept);
    }
  }

  private static void validate(byte[] stored, List<String> records) throws IOException {
    int count = 0;
    try (WarcReader reader = new WarcReader(new ByteArrayInputStream(stored))) {
      reader.calculateBlockDigest();
      reader.onWarning(
          warning -> {
            throw new AssertionError(warning);
          });
      for (WarcRecord record : reader) {
        record.body().consume();
        assertThat(record.calculatedBlockDigest().orElseThrow().hex())
            .isEqualTo(record.blockDigest().orElseThrow().hex());
        // A member starts at the record's position.
        int position = (int) reader.position();
        String expected = records.get(count++);
        try (InputStream member =
            new GZIPInputStream(
                new ByteArrayInputStream(stored, position, stored.length - position))) {
          assertThat(new String(member.readNBytes(expected.length()), ISO_8859_1))
              .isEqualTo(expected);
        }
      }
    }
    assertThat(count).isEqualTo(records.size());
  }

  @Test
  void theSeedsPass() {
    seeds().forEach(this::anyBytesGiveWholeRecordsOrAnError);
  }

  @Test
  void aDamagedArchiveIsSearchedAlikeInAnyBatches() {
    for (byte[] seed : seeds()) {
      RecordQuery query = ALL.skippingMalformed(seed.length % 3 == 0);
      assertThat(Filtering.inAnyBatches(seed, query, "secret", 20 + seed.length % 301).messages())
          .allMatch(message -> message.startsWith("in: "));
    }
  }

  @EnabledIfEnvironmentVariable(named = "JAZZER_FUZZ", matches = "1")
  @MethodSource("seeds")
  @FuzzTest(maxDuration = "5m")
  void anyBytesGiveWholeRecordsOrAnError(byte[] bytes) {
    if (bytes == null) {
      return;
    }
    Scanning result =
        Scanning.inAnySteps(
            bytes,
            ALL.skippingMalformed(bytes.length % 3 == 0),
            20 + bytes.length % 301 + bytes.length / 8);
    assertThat(String.valueOf(result.fault())).doesNotContain("\n");
    byte[] copy = String.join("", result.records()).getBytes(ISO_8859_1);
    assertThat(Scanning.of(copy, ALL, copy.length))
        .isEqualTo(new Scanning(result.records(), result.values(), null));
  }

  static List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    for (int seed = 0; seed < Integer.getInteger("trawl.tries", 40); seed++) {
      Random random = new Random(seed * 104_729L);
      seeds.add(
          RecordTexts.damaged(random, archive(random, 3, new ArrayList<>())).getBytes(ISO_8859_1));
    }
    return seeds;
  }

  /** Some bodies are archives themselves. Those without a secret are added to {@code kept}. */
  private static String archive(Random random, int records, List<String> kept) {
    StringBuilder archive = new StringBuilder();
    for (int i = 0; i < records; i++) {
      String body =
          random.nextInt(3) == 0 ? PAGE : "page " + i + "\r\n\r\n" + Warcs.conversion("inner");
      String record =
          switch (random.nextInt(3)) {
            case 0 -> Warcs.conversion(body);
            case 1 -> Warcs.response(GZIP, Warcs.gzip(body));
            default -> Warcs.response(CHUNKED, Warcs.chunked(body, 3 + random.nextInt(99)));
          };
      archive.append(record);
      if (!body.equals(PAGE)) {
        kept.add(record);
      }
    }
    return archive.toString();
  }

  private static String deflate(boolean raw) throws IOException {
    ByteArrayOutputStream stored = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(stored, new Deflater(6, raw))) {
      out.write(PAGE.getBytes(ISO_8859_1));
    }
    return stored.toString(ISO_8859_1);
  }

  private static InputStream stream(String bytes) {
    return new ByteArrayInputStream(bytes.getBytes(ISO_8859_1));
  }

  private static List<String> values(String archive, String field) {
    ValueReader reader =
        new ValueReader(stream(archive), "in", new RecordQuery(null, List.of(field)));
    List<String> values = new ArrayList<>();
    while (reader.next()) {
      values.add(new String(reader.value(0, 0), ISO_8859_1));
    }
    return values;
  }

  private static void fails(String archive, String cause) {
    assertThatThrownBy(() -> values(archive, "body"))
        .hasMessageStartingWith("in: line 1: ")
        .hasMessageContaining(cause);
  }
}
