package dev.trawl.bench.jmh;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.hankcs.algorithm.AhoCorasickDoubleArrayTrie;
import dev.trawl.Dictionary;
import dev.trawl.Text;
import dev.trawl.datasets.Dataset;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * One call on a short string of prose, by Trawl and by hankcs's double-array trie. Strings take
 * turns, so that the parts of the tables that they touch are not all in the nearest cache. The trie
 * cannot be built for a million of these keys in 6 GB.
 */
// A small young generation is soon reused. In a growing one, the first touch of each page costs
// more than these calls do, and would be most of what a short run measures.
@Fork(jvmArgsAppend = "-Xmn32m")
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
public class ShortCalls {
  private static final int STRINGS = 1 << 13;

  /**
   * The common words of {@code words}, or a number of keys, of which every other string has one.
   */
  @Param({"words", "1000", "100000"})
  public String list = "words";

  @Param({"20", "200"})
  public int length;

  private final AhoCorasickDoubleArrayTrie<String> doubleArray = new AhoCorasickDoubleArrayTrie<>();
  private final String[] strings = new String[STRINGS];
  private Dictionary dictionary = Dictionary.of();
  private int turn;
  private long sum;

  @Setup
  public void build() {
    SplittableRandom random = new SplittableRandom(1);
    boolean words = list.equals("words");
    List<String> patterns =
        words
            ? Material.patterns(Dataset.WORDS)
            : random.ints(Integer.parseInt(list), 8, 17).mapToObj(n -> key(random, n)).toList();
    dictionary = Dictionary.builder().addAll(patterns).build();
    Map<String, String> sorted = new TreeMap<>();
    patterns.forEach(pattern -> sorted.put(pattern, pattern));
    doubleArray.build(sorted);
    String prose = new String(Material.text(Dataset.WORDS), ISO_8859_1);
    for (int i = 0; i < STRINGS; i++) {
      StringBuilder string = new StringBuilder(prose.substring(i * length, (i + 1) * length));
      if (!words && i % 2 == 0) {
        String key = patterns.get(random.nextInt(patterns.size()));
        int at = random.nextInt(length - key.length() + 1);
        string.replace(at, at + key.length(), key);
      }
      strings[i] = string.toString();
      if (dictionary.count(Text.of(strings[i])) != doubleArray.parseText(strings[i]).size()) {
        throw new IllegalStateException("the libraries find different matches");
      }
    }
  }

  @Benchmark
  public boolean containsTrawl() {
    return dictionary.containsMatch(Text.of(next()));
  }

  @Benchmark
  public boolean containsHankcs() {
    return doubleArray.matches(next());
  }

  @Benchmark
  public long countTrawl() {
    return dictionary.count(Text.of(next()));
  }

  @Benchmark
  public long countHankcs() {
    AhoCorasickDoubleArrayTrie.IHit<String> hit = (start, end, word) -> sum++;
    doubleArray.parseText(next(), hit);
    return sum;
  }

  @Benchmark
  public long eachTrawl() {
    dictionary.forEachMatch(
        Text.of(next()),
        (start, end, id) -> {
          sum += start + end;
          return true;
        });
    return sum;
  }

  @Benchmark
  public long eachHankcs() {
    AhoCorasickDoubleArrayTrie.IHit<String> hit = (start, end, word) -> sum += start + end;
    doubleArray.parseText(next(), hit);
    return sum;
  }

  private String next() {
    turn = (turn + 1) % STRINGS;
    return strings[turn];
  }

  private static String key(SplittableRandom random, int length) {
    StringBuilder key = new StringBuilder();
    random.ints(length, 'a', 'z' + 1).forEach(key::appendCodePoint);
    return key.toString();
  }
}
