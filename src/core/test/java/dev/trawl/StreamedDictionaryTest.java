package dev.trawl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Dictionaries as streams and as serialized objects. */
class StreamedDictionaryTest {
  private static final Text TEXT = Text.of("BIG \t apple pie, big apples, the bay");

  @ParameterizedTest
  @EnumSource
  void aStreamHoldsTheBytesOfTheFile(Engine engine, @TempDir Path folder) throws IOException {
    Dictionary dictionary = specimen().engine(engine).build();
    Path file = folder.resolve("a.trawl");
    dictionary.save(file);
    byte[] bytes = bytesOf(dictionary);
    InputStream stream = new ByteArrayInputStream(Arrays.copyOf(bytes, bytes.length + 3));

    assertThat(bytes).isEqualTo(Files.readAllBytes(file));
    assertIsSpecimen(Dictionary.read(stream));
    assertThat(stream.available()).isEqualTo(3);
  }

  @ParameterizedTest
  @EnumSource
  void serializationKeepsLabelsRulesAndKind(Engine engine) throws Exception {
    Dictionary dictionary = specimen().engine(engine).threads(1).build();

    List<?> copy = (List<?>) deserialize(serialize(List.of(dictionary, "next", dictionary)));

    assertIsSpecimen((Dictionary) deserialize(serialize(copy.get(0))));
    assertThat(copy.get(1)).isEqualTo("next");
    assertThat(copy.get(2)).isSameAs(copy.get(0));
  }

  /** Never replace this file: it stands for those in users' checkpoints. */
  @Test
  void theFirstSerializedFormIsStillRead() throws Exception {
    try (InputStream stored = getClass().getResourceAsStream("dictionary1.ser")) {
      assertIsSpecimen((Dictionary) deserialize(stored.readAllBytes()));
    }
  }

  @Test
  void everyCutAndEveryChangedByteIsRefused() {
    byte[] bytes = bytesOf(specimen().build());
    for (int at = 0; at < bytes.length; at++) {
      byte[] changed = bytes.clone();
      changed[at] ^= 0x10;
      for (byte[] damaged : List.of(changed, Arrays.copyOf(bytes, at))) {
        assertThatThrownBy(() -> Dictionary.read(new ByteArrayInputStream(damaged)))
            .as("byte %d", at)
            .isInstanceOf(TrawlException.class)
            .hasMessageStartingWith("stream: ");
      }
    }
  }

  @Test
  void aLargeStreamIsCheckedAtOnce() {
    DictionaryBuilder builder = Dictionary.builder();
    for (int i = 0; i < 50; i++) {
      builder.add("pattern " + i, "x".repeat(100_000));
    }
    byte[] bytes = bytesOf(builder.build());
    bytes[bytes.length / 2]++;

    assertThatThrownBy(() -> Dictionary.read(new ByteArrayInputStream(bytes)))
        .hasMessageContaining("fails its checksum");
  }

  @Test
  void aDamagedObjectIsInvalid() throws IOException {
    byte[] bytes = serialize(specimen().build());
    bytes[bytes.length - 10]++;

    assertThatThrownBy(() -> deserialize(bytes))
        .isInstanceOf(InvalidObjectException.class)
        .hasMessageContaining("damaged");
  }

  @Test
  void otherRulesAreRefused() {
    InputStream stream = new ByteArrayInputStream(bytesOf(specimen().build()));

    assertThatThrownBy(() -> Dictionary.builder().normalize(false).read(stream))
        .isInstanceOf(TrawlException.class)
        .hasMessageContaining("normalize(true)");
  }

  private static DictionaryBuilder specimen() {
    return Dictionary.builder()
        .add("big apple", "New York")
        .add("big apple pie", "cake")
        .add("the bay")
        .ignoreCase(true)
        .wholeWords(true)
        .normalize(true)
        .matchKind(MatchKind.LEFTMOST_FIRST);
  }

  private static void assertIsSpecimen(Dictionary dictionary) {
    assertThat(dictionary.listMatches(TEXT))
        .containsExactly(new Match(0, 11, 1), new Match(29, 36, 3));
    assertThat(dictionary.label(2)).isEqualTo("cake");
    assertThat(dictionary.label(3)).isNull();
  }

  private static byte[] bytesOf(Dictionary dictionary) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    dictionary.write(bytes);
    return bytes.toByteArray();
  }

  private static byte[] serialize(Object object) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(object);
    }
    return bytes.toByteArray();
  }

  private static Object deserialize(byte[] bytes) throws IOException, ClassNotFoundException {
    return new ObjectInputStream(new ByteArrayInputStream(bytes)).readObject();
  }
}
