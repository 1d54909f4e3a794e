package dev.trawl.bench.jmh;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.trawl.Dictionary;
import dev.trawl.Text;
import dev.trawl.datasets.Dataset;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/**
 * One call on a string of 118 characters, with the millions of patterns of {@code random}. Strings
 * take turns, so that the parts of the tables that they touch are not all in the nearest cache.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
public class ShortCalls {
  private final Dictionary dictionary;
  private final List<String> clean;
  private final List<String> matching = new ArrayList<>();
  private int turn;

  public ShortCalls() {
    dictionary = Dictionary.builder().addLines(Material.patternFile(Dataset.RANDOM)).build();
    clean =
        new String(Material.text(Dataset.RANDOM), ISO_8859_1)
            .lines()
            .filter(line -> line.length() == 118 && !dictionary.containsMatch(Text.of(line)))
            .toList();
    List<String> patterns = Material.patterns(Dataset.RANDOM);
    SplittableRandom random = new SplittableRandom(1);
    for (String line : clean) {
      String pattern = patterns.get(random.nextInt(patterns.size()));
      matching.add(line.substring(pattern.length()) + pattern);
    }
  }

  @Benchmark
  public boolean noMatch() {
    return dictionary.containsMatch(Text.of(next(clean)));
  }

  @Benchmark
  public boolean oneMatch() {
    return dictionary.containsMatch(Text.of(next(matching)));
  }

  private String next(List<String> lines) {
    turn = (turn + 1) % lines.size();
    return lines.get(turn);
  }
}
