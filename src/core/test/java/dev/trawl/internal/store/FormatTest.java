package dev.trawl.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.trawl.Dictionary;
import dev.trawl.Engine;
import dev.trawl.Text;
import dev.trawl.TrawlException;
import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.pattern.Labels;
import dev.trawl.spi.Backend;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FormatTest {
  private final List<String> warnings = new ArrayList<>();

  @Test
  void aVersion1FileOpensInEveryRelease() {
    byte[] file = Specimens.version1();
    assertThat(Specimens.matches(Specimens.open(file, warnings::add))).isEqualTo(Specimens.MATCHES);
    boolean sameLayout = Specimens.fields(file).getInt(Specimens.LAYOUT) == Backend.TABLE_LAYOUT;
    assertThat(warnings).hasSize(sameLayout ? 0 : 1);
  }

  @Test
  void aVersion1FileIsWrittenAgainAsVersion2() {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Dictionary.read(new ByteArrayInputStream(Specimens.version1())).write(out);
    byte[] file = out.toByteArray();
    assertThat(Specimens.fields(file).getInt(8)).isEqualTo(2);
    assertThat(Specimens.matches(Specimens.open(file, warnings::add))).isEqualTo(Specimens.MATCHES);
    assertThat(warnings).isEmpty();
  }

  /** The file stands for those that users have, so it must never be made again. */
  @Test
  void aVersion2FileOpensInEveryRelease() throws URISyntaxException {
    Path file = Path.of(FormatTest.class.getResource("version2.trawl").toURI());
    Labels.Reader labels =
        DictionaryFile.open(file, Settings.defaults(), true, warnings::add)
            .metadata()
            .labels()
            .reader();
    List<String> found = new ArrayList<>();
    Dictionary.open(file)
        .forEachMatch(
            Text.of("A RED, fox; cafe\u0301 au brown\nfox"),
            (start, end, id) ->
                found.add(
                    start + "-" + end + ":" + new String(labels.get(id), StandardCharsets.UTF_8)));
    assertThat(found).containsExactly("2-10:animal", "12-20:", "21-30:sentence");
  }

  @Test
  void tablesOfAnotherLayoutAreNotReadButBuiltAgain() {
    byte[] file = Specimens.version1();
    Specimens.fields(file).putInt(Specimens.LAYOUT, Backend.TABLE_LAYOUT + 1);
    Extent tables = Extent.at(Specimens.fields(file), Specimens.TABLES_EXTENT);
    Arrays.fill(file, (int) tables.position(), file.length, (byte) -1);
    DictionaryFile opened = Specimens.open(Specimens.resealed(file), warnings::add);
    assertThat(Specimens.matches(opened)).isEqualTo(Specimens.MATCHES);
    assertThat(warnings).singleElement().asString().contains("another release");
  }

  @Test
  void lettersThatAnotherJavaFoldedAreFoldedAgain(@TempDir Path folder) throws IOException {
    Path path = folder.resolve("accents.trawl");
    Dictionary.builder().add("ox").add("école").ignoreCase(true).build().save(path);
    byte[] file = Files.readAllBytes(path);
    int foldedBy = (int) Extent.at(Specimens.fields(file), Specimens.TABLES_EXTENT).position();
    assertThat(Specimens.fields(file).getInt(foldedBy)).isEqualTo(Runtime.version().feature());
    Specimens.fields(file).putInt(foldedBy, 11);
    assertThat(Specimens.matches(Specimens.open(Specimens.resealed(file), warnings::add)))
        .containsExactly("3-5:1", "24-26:1");
    assertThat(warnings).singleElement().asString().contains("Java 11");
  }

  @Test
  void aChangeToAnyByteIsRefused(@TempDir Path folder) throws IOException {
    Path path = folder.resolve("small.trawl");
    Dictionary.builder()
        .addAll(Specimens.PATTERNS)
        .engine(Engine.FFBF)
        .train(Text.of(Specimens.TEXT))
        .build()
        .save(path);
    byte[] file = Files.readAllBytes(path);
    for (int at = 0; at < file.length; at += at < 1024 || at > file.length - 2048 ? 1 : 61) {
      file[at] ^= (byte) (1 << (at % 8));
      assertThatThrownBy(() -> Specimens.open(file, warnings::add), "byte %d", at)
          .isInstanceOf(TrawlException.class)
          .hasMessageStartingWith("file: ");
      file[at] ^= (byte) (1 << (at % 8));
    }
  }

  @Test
  void eachRefusalNamesItsCause() {
    byte[] file = Specimens.version1();
    assertRefused(new byte[0], "not a Trawl dictionary");
    assertRefused("a list\nof words\n".getBytes(StandardCharsets.UTF_8), "not a Trawl dictionary");
    assertRefused(Arrays.copyOf(file, 20), "cut short");
    assertRefused(Arrays.copyOf(file, file.length - 1), "cut short");
    assertRefused(Arrays.copyOf(file, file.length + 1), "bytes after its end");
    Specimens.fields(file).putInt(8, 4);
    assertRefused(file, "format version 4");
  }

  @Test
  void aMappingReadsAcrossSegmentsAndBeyondFourGigabytes(@TempDir Path folder) throws IOException {
    byte[] marked = {1, 2, 3, 4, 5, 6};
    long position = 5L * Sizes.GIB - 3;
    try (FileChannel file =
        FileChannel.open(
            folder.resolve("sparse"),
            StandardOpenOption.CREATE_NEW,
            StandardOpenOption.SPARSE,
            StandardOpenOption.READ,
            StandardOpenOption.WRITE)) {
      file.write(ByteBuffer.wrap(marked), position);
      Chunks chunks =
          new Chunks("sparse", new MappedFile(file, file.size(), Sizes.GIB), file.size());
      assertThat(chunks.read(new Extent(position, 6, Bytes.checksum(marked, 0, 6))))
          .isEqualTo(marked);
    }
  }

  private void assertRefused(byte[] file, String cause) {
    assertThatThrownBy(() -> Specimens.open(file, warnings::add))
        .isInstanceOf(TrawlException.class)
        .hasMessageContaining(cause);
  }
}
