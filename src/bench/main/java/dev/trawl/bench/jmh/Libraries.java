package dev.trawl.bench.jmh;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.hankcs.algorithm.AhoCorasickDoubleArrayTrie;
import dev.trawl.Dictionary;
import dev.trawl.Text;
import dev.trawl.datasets.Dataset;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.ahocorasick.trie.Trie;
import org.ahocorasick.trie.handler.EmitHandler;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * Trawl and two Java libraries on {@code words}. Each is given a string and hands every match to a
 * callback, which uses its offsets; Trawl is also timed on bytes, and when it only counts.
 */
@State(Scope.Thread)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@OperationsPerInvocation(Material.TEXT_BYTES)
public class Libraries {
  private final byte[] bytes;
  private final String text;
  private final Dictionary dictionary;
  private final AhoCorasickDoubleArrayTrie<String> doubleArray = new AhoCorasickDoubleArrayTrie<>();
  private final Trie trie;

  /** The sum of the starts and ends of the matches in one scan. */
  private long offsets;

  public Libraries() {
    List<String> words = Material.patterns(Dataset.WORDS);
    bytes = Material.text(Dataset.WORDS);
    text = new String(bytes, ISO_8859_1);
    dictionary = Dictionary.builder().addAll(words).threads(1).backend("cpu").build();
    Map<String, String> sorted = new TreeMap<>();
    words.forEach(word -> sorted.put(word, word));
    doubleArray.build(sorted);
    trie = Trie.builder().addKeywords(words).build();
  }

  @Setup
  public void checkThatAllAgree() {
    if (LongStream.of(trawlString(), trawlBytes(), hankcs(), ahocorasick()).distinct().count()
        > 1) {
      throw new IllegalStateException("the libraries find different matches");
    }
  }

  @Benchmark
  public long trawlString() {
    return visit(Text.of(text));
  }

  @Benchmark
  public long trawlBytes() {
    return visit(Text.of(bytes));
  }

  @Benchmark
  public long trawlCount() {
    return dictionary.count(Text.of(text));
  }

  @Benchmark
  public long hankcs() {
    offsets = 0;
    AhoCorasickDoubleArrayTrie.IHit<String> hit = (start, end, word) -> offsets += start + end;
    doubleArray.parseText(text, hit);
    return offsets;
  }

  @Benchmark
  public long ahocorasick() {
    offsets = 0;
    EmitHandler handler =
        emit -> {
          offsets += emit.getStart() + emit.getEnd() + 1; // Its ends are inclusive.
          return true;
        };
    trie.parseText(text, handler);
    return offsets;
  }

  private long visit(Text input) {
    offsets = 0;
    dictionary.forEachMatch(
        input,
        (start, end, id) -> {
          offsets += start + end;
          return true;
        });
    return offsets;
  }
}
