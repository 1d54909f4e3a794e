package dev.trawl.cli.seq;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.cli.Shell;
import dev.trawl.cli.Shell.Result;
import htsjdk.samtools.SAMFileWriter;
import htsjdk.samtools.SAMFileWriterFactory;
import htsjdk.samtools.SamInputResource;
import htsjdk.samtools.SamReader;
import htsjdk.samtools.SamReaderFactory;
import htsjdk.samtools.ValidationStringency;
import htsjdk.samtools.util.BlockCompressedInputStream;
import htsjdk.samtools.util.SequenceUtil;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** BAM in and out. htsjdk writes the inputs and reads the outputs. */
class BamTest {
  private static final String HEADER =
      "@HD\tVN:1.6\tSO:unknown\n@SQ\tSN:c\tLN:9999999\n@RG\tID:g\tSM:s\n@PG\tID:p\tCL:call 1\n";
  private static final String HIT = "AACCGTGA";

  @TempDir Path folder;
  private Shell shell;

  @BeforeEach
  void setUp() throws IOException {
    shell = new Shell(folder);
    shell.file("a.bam", bam(HEADER + line("a", 4, HIT) + line("b", 4, "TTTT")));
  }

  /** The reads are also written as FASTQ, which gives the expected rows and counts. */
  @ParameterizedTest
  @CsvSource({"-j 1", "-j 3 --engine ffbf", "-j 2 --circular -m 1"})
  void readsGiveWhatTheirFastqGivesAndPassThroughUnchanged(String options) throws IOException {
    Random random = new Random(options.hashCode());
    StringBuilder sam = new StringBuilder(HEADER);
    StringBuilder fastq = new StringBuilder();
    List<String> templates = new ArrayList<>();
    for (int i = 0; i < 1500; i++) {
      templates.add(
          template("r" + i, i == 700 ? 1_500_000 : 1 + random.nextInt(600), random, fastq));
      sam.append(templates.get(i));
    }
    shell.file("r.bam", bam(sam.toString()));
    shell.file("r.fq", fastq.toString());
    String search = " -P -e " + HIT + " -e GGNAC " + options;

    String rows = shell.line("seq locate" + search + " @r.fq").out();
    assertThat(shell.line("seq locate" + search + " @r.bam").out()).isEqualTo(rows);
    assertThat(shell.line("seq count" + search + " @r.bam").out())
        .isEqualTo(shell.line("seq count" + search + " @r.fq").out());

    Set<String> hit = rows.lines().map(row -> row.split("[/\t]", 2)[0]).collect(toSet());
    StringBuilder selected = new StringBuilder(HEADER);
    StringBuilder others = new StringBuilder(HEADER);
    for (int i = 0; i < templates.size(); i++) {
      (hit.contains("r" + i) ? selected : others).append(templates.get(i));
    }
    assertThat(selected.length()).isBetween(HEADER.length() + 1, sam.length() - 1);
    shell.feed(new ByteArrayInputStream(bytesOf("r.bam")));
    Result result = shell.line("seq grep" + search + " --unmatched @others.bam");
    assertThat(samOf(result.out().getBytes(ISO_8859_1))).isEqualTo(selected.toString());
    assertThat(inflated(bytesOf("others.bam"))).isEqualTo(inflated(bam(others.toString())));
    assertThat(BlockCompressedInputStream.checkTermination(folder.resolve("others.bam")))
        .isEqualTo(BlockCompressedInputStream.FileTermination.HAS_TERMINATOR_BLOCK);
  }

  @Test
  void idsSelectWholeTemplates() throws IOException {
    String pair = line("p", 77, HIT) + line("p", 2048 + 65, "AC") + line("p", 141, "GG");
    shell.file("p.bam", bam(HEADER + line("a", 4, HIT) + pair));
    shell.line("seq grep --by-id p/1 @p.bam -o @out");
    assertThat(samOf(bytesOf("out"))).isEqualTo(HEADER + pair);
  }

  @Test
  void aCopyHasItsOwnHeader() throws IOException {
    String other = HEADER.replace("SM:s", "SM:t");
    shell.file("b.bam", bam(other));
    assertThat(shell.line("seq grep " + HIT + " @a.bam @b.bam --output-dir @out").err()).isEmpty();
    assertThat(samOf(bytesOf("out/a.bam"))).isEqualTo(HEADER + line("a", 4, HIT));
    assertThat(samOf(bytesOf("out/b.bam"))).isEqualTo(other);
  }

  @Test
  void inputsShareAnOutputOnlyUnderOneHeader() throws IOException {
    shell.file("b.bam", bam(HEADER.replace("call 1", "call 2") + line("c", 4, HIT)));
    shell.line("seq grep " + HIT + " @a.bam @b.bam -o @out.bam");
    assertThat(samOf(bytesOf("out.bam"))).isEqualTo(HEADER + line("a", 4, HIT) + line("c", 4, HIT));

    shell.file("empty", "");
    shell.line("seq grep " + HIT + " @empty -o @out.bam");
    assertThat(inflated(bytesOf("out.bam")))
        .isEqualTo(Arrays.copyOf("BAM\1".getBytes(ISO_8859_1), 12));
  }

  @ParameterizedTest
  @CsvSource({
    "@a.bam -o @x.fq, its name says FASTQ",
    "@a.bam -o @x.zst, end the name in .bam",
    "@a.bam -o @x.bam.gz, end the name in .bam",
    "@a.bam @a.fa -o @x, a.fa is FASTA",
    "@a.fa @a.bam -o @x, a.bam is BAM",
    "@a.bam @group.bam -o @x, their headers differ",
    "@a.bam @reference.bam -o @x, their references differ",
    "@sorted.bam @sorted.bam -o @x, the records are sorted",
    "@a.bam --in2 @a.fa -o @x, cannot go with --in2",
    "@a.bam --interleaved -o @x, record 1 (a): it is not flagged as a mate",
    "@apart.bam --interleaved -o @x --out2 @x2, keeps mates in one file",
    "@apart.bam -c, apart.bam: record 1 (p): its mate is not beside it",
    "@stray.bam -o @x, stray.bam: record 2 (b): a secondary or supplementary record",
    "@equal.bam -o @x, equal.bam: record 1 (a): its sequence has '='",
    "@a.sam, a.sam: a SAM file is not read",
    "@bare.sam, bare.sam: a SAM file is not read",
    "@a.cram, a.cram: a CRAM file is not decoded"
  })
  void whatCannotGiveAValidResultIsRefused(String options, String cause) throws IOException {
    shell.file("a.fa", ">a\n" + HIT + "\n");
    shell.file("group.bam", bam(HEADER.replace("SM:s", "SM:t")));
    shell.file("reference.bam", bam(HEADER.replace("SN:c", "SN:d")));
    shell.file("sorted.bam", bam(HEADER.replace("unknown", "queryname")));
    shell.file("apart.bam", bam(HEADER + line("p", 77, HIT) + line("q", 77, HIT)));
    shell.file("stray.bam", bam(HEADER + line("a", 0, HIT) + line("b", 256, HIT)));
    shell.file("equal.bam", bam(HEADER + line("a", 0, "AC=T")));
    shell.file("a.sam", HEADER + line("a", 4, HIT));
    shell.file("bare.sam", line("a", 4, HIT));
    shell.file("a.cram", "CRAM\3\0" + "\0".repeat(30));
    Result result = shell.line("seq grep " + HIT + " " + options);
    assertThat(result.err()).contains(cause).hasLineCount(1);
    assertThat(result.status()).isEqualTo(2);
    assertThat(folder.toFile().list()).noneMatch(name -> name.startsWith("x"));
  }

  @Test
  void recordsThatAreApartAreSearchedWhereThatChangesNoResult() throws IOException {
    String records = line("p", 77, HIT) + line("b", 256, HIT) + line("p", 141, HIT);
    shell.file("apart.bam", bam(HEADER + records));
    assertThat(shell.line("seq count -P " + HIT + " @apart.bam").out())
        .isEqualTo("2\t" + HIT + "\n");
    assertThat(shell.line("seq grep -c --no-pair-check " + HIT + " @apart.bam").out())
        .isEqualTo("2\n");
  }

  @Test
  void aCutOrDamagedFileIsAnError() throws IOException {
    byte[] whole = bytesOf("a.bam");
    byte[] plain = inflated(whole);
    int header = inflated(bam(HEADER)).length;
    assertFails(Arrays.copyOf(whole, whole.length - 28), "has no end mark");
    assertFails(Arrays.copyOf(whole, whole.length - 40), "cut short");
    assertFails(Arrays.copyOf(plain, header - 1), "header is cut short");
    assertFails(Arrays.copyOf(plain, plain.length - 1), "record 2: it is cut short");
    byte[] twice = Arrays.copyOf(whole, 2 * whole.length);
    System.arraycopy(whole, 0, twice, whole.length, whole.length);
    assertFails(twice, "record 3: another BAM file starts here");
    plain[header + 22] = 1;
    assertFails(plain, "record 1: it is damaged");
    whole[40] ^= 1;
    assertFails(whole, "damaged");
  }

  private void assertFails(byte[] file, String cause) {
    shell.file("bad.bam", file);
    Result result = shell.line("seq grep -v " + HIT + " @bad.bam -o @x.bam");
    assertThat(result.err()).contains("bad.bam: ", cause).hasLineCount(1);
    assertThat(result.status()).isEqualTo(2);
    assertThat(folder.resolve("x.bam")).doesNotExist();
  }

  /** A read or a pair in any order, on either strand, among records that must not be searched. */
  private static String template(String name, int length, Random random, StringBuilder fastq) {
    List<Integer> flags = new ArrayList<>(random.nextBoolean() ? List.of(0) : List.of(65, 129));
    while (random.nextInt(4) == 0) {
      flags.add(flags.get(0) | (random.nextBoolean() ? 256 : 2048));
    }
    Collections.shuffle(flags, random);
    StringBuilder lines = new StringBuilder();
    for (int flag : flags) {
      StringBuilder letters = new StringBuilder();
      random.ints(length, 0, 21).forEach(i -> letters.append("ACGTACGTACGTACGTACGTN".charAt(i)));
      String read = flag < 256 ? letters.toString() : HIT;
      boolean reversed = random.nextBoolean();
      lines.append(
          reversed
              ? line(name, flag | 16, SequenceUtil.reverseComplement(read))
              : line(name, flag, read));
      if (flag < 256) {
        fastq.append("@" + name + (flag == 0 ? "" : "/" + flag / 64) + "\n");
        fastq.append(read + "\n+\n" + "I".repeat(length) + "\n");
      }
    }
    return lines.toString();
  }

  private static String line(String name, int flags, String bases) {
    String place = (flags & 4) == 0 ? "c\t1\t60\t" + bases.length() + "M" : "*\t0\t0\t*";
    return String.join(
        "\t",
        name,
        "" + flags,
        place,
        "*\t0\t0",
        bases,
        "5".repeat(bases.length()),
        "RG:Z:g\tML:B:c,1,2\tXS:Z:" + HIT + "\n");
  }

  private static byte[] bam(String sam) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (SamReader reader = open(sam.getBytes(ISO_8859_1));
        SAMFileWriter writer =
            new SAMFileWriterFactory()
                .setCompressionLevel(1)
                .makeBAMWriter(reader.getFileHeader(), true, out)) {
      reader.forEach(writer::addAlignment);
    }
    return out.toByteArray();
  }

  private static String samOf(byte[] bam) throws IOException {
    try (SamReader reader = open(bam)) {
      StringBuilder sam = new StringBuilder(reader.getFileHeader().getSAMString());
      reader.forEach(record -> sam.append(record.getSAMString()));
      return sam.toString();
    }
  }

  private static SamReader open(byte[] file) {
    return SamReaderFactory.make()
        .validationStringency(ValidationStringency.SILENT)
        .open(SamInputResource.of(new ByteArrayInputStream(file)));
  }

  private static byte[] inflated(byte[] bam) throws IOException {
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(bam))) {
      return in.readAllBytes();
    }
  }

  private byte[] bytesOf(String name) throws IOException {
    return Files.readAllBytes(folder.resolve(name));
  }
}
