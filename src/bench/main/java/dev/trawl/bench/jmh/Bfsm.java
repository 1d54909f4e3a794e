package dev.trawl.bench.jmh;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.trawl.Dictionary;
import dev.trawl.DictionaryBuilder;
import dev.trawl.Engine;
import dev.trawl.Text;
import dev.trawl.datasets.Dataset;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The B-FSM engine counting matches, with its streams in scalar and in vector registers. */
@State(Scope.Thread)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@OperationsPerInvocation(Material.TEXT_BYTES)
public class Bfsm {
  @Param({"WORDS", "SIGNATURES"})
  public Dataset workload = Dataset.WORDS;

  private Dictionary dictionary = Dictionary.of();
  private Text text = Text.of("");

  @Setup
  public void build() {
    DictionaryBuilder builder = Dictionary.builder().engine(Engine.BFSM).threads(1).backend("cpu");
    Material.patterns(workload).forEach(pattern -> builder.add(pattern.getBytes(ISO_8859_1)));
    dictionary = builder.build();
    text = Text.of(Material.text(workload));
  }

  @Benchmark
  @Fork(jvmArgsAppend = "-Dtrawl.toggle=VECTORS")
  public long scalar() {
    return dictionary.count(text);
  }

  @Benchmark
  public long vector() {
    return dictionary.count(text);
  }
}
