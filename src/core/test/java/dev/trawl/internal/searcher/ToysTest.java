package dev.trawl.internal.searcher;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.MatchKind;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.input.Inputs;
import dev.trawl.internal.search.Offer;
import dev.trawl.internal.sink.BatchSink;
import dev.trawl.internal.sink.CountSink;
import dev.trawl.internal.sink.LocateSink;
import dev.trawl.internal.sink.Selection;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.spi.Backend;
import dev.trawl.testing.ToyBackend;
import dev.trawl.testing.ToyMatcher;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A format, a matcher and a backend that the product does not know, together and with each sink.
 */
class ToysTest {
  private static final int COPIES = 300;

  @Test
  void theToysWorkWithTheSinksOfGrepFindAndCount(@TempDir Path services) throws Exception {
    // Only this class loader lists the toy backend, so that no other test finds it installed.
    Path folder = Files.createDirectories(services.resolve("META-INF/services"));
    Files.writeString(folder.resolve(Backend.class.getName()), ToyBackend.class.getName());
    URL[] path = {services.toUri().toURL(), location(Searcher.class), location(ToysTest.class)};
    Map<?, ?> answers;
    try (URLClassLoader loader = new URLClassLoader(path, ClassLoader.getPlatformClassLoader())) {
      Object searches = loader.loadClass(Searches.class.getName()).getConstructor().newInstance();
      answers = (Map<?, ?>) ((Supplier<?>) searches).get();
    }

    List<String> lines = Collections.nCopies(COPIES, "b=axx\n");
    List<Long> starts =
        Collections.nCopies(COPIES, List.of(1L, 2L)).stream().flatMap(List::stream).toList();
    assertThat(answers.get("on the device")).isEqualTo(Collections.nCopies(3, List.of("toy")));
    assertThat(answers.get("count")).isEqualTo(Map.of(1, 2L * COPIES));
    assertThat(answers.get("find")).isEqualTo(starts);
    assertThat(answers.get("grep")).isEqualTo(lines);
  }

  private static URL location(Class<?> type) {
    return type.getProtectionDomain().getCodeSource().getLocation();
  }

  /** Searches for "x", which is also in a key. The answers use only the JDK's types. */
  public static final class Searches implements Supplier<Map<String, Object>> {
    private final Settings settings = Settings.defaults().withThreads(3).withBatchBytes(500);
    private final List<List<String>> onDevice = new ArrayList<>();

    @Override
    public Map<String, Object> get() {
      PatternListBuilder builder = new PatternListBuilder(Sizes.MIB, 200, false, false);
      builder.add(new byte[] {'x'});
      try (PatternList list = builder.build(MatchRules.EXACT, settings)) {
        List<String> lines = new ArrayList<>();
        search(
            list,
            list.lineSink(
                Selection.all(false),
                new Selection.LineOptions(true, false, Selection.Binary.TEXT, false),
                (line, selected) ->
                    lines.add(
                        new String(line.text(), line.start(), line.end() - line.start(), UTF_8))));
        List<Long> starts = new ArrayList<>();
        search(
            list,
            new LocateSink(
                MatchKind.OVERLAPPING, (start, end, match) -> starts.add(start), Failures::raise));
        CountSink counting = CountSink.ofEach(MatchKind.OVERLAPPING, Failures::raise);
        search(list, counting);
        Map<Integer, Long> counts = new TreeMap<>();
        counting.counts().forEach(counts::put);
        return Map.of("grep", lines, "find", starts, "count", counts, "on the device", onDevice);
      }
    }

    private void search(PatternList list, BatchSink sink) {
      byte[] text = "x=none\nb=axx\n".repeat(COPIES).getBytes(UTF_8);
      Searcher searcher =
          new Searcher(
              list,
              new Offer(List.of(new ToyMatcher((byte) 'x', 0)), null, 1),
              new Searcher.Options(settings, "toy", -1, warning -> {}, true));
      searcher.search(
          new SettingsSource(Inputs.of(Input.of("in", Content.of(ByteBuffer.wrap(text))))), sink);
      if (ToyBackend.HITS.sumThenReset() > 0) {
        onDevice.add(searcher.statistics().placement().onDevice());
      }
    }
  }
}
