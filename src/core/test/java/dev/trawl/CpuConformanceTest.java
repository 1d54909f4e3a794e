package dev.trawl;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.internal.backend.CpuSession;
import dev.trawl.internal.base.Settings;
import dev.trawl.spi.Session;
import dev.trawl.testing.Case;
import dev.trawl.testing.CaseSource;
import dev.trawl.testing.Conformance;
import dev.trawl.testing.NaiveMatcher;
import dev.trawl.testing.Trial;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

class CpuConformanceTest extends Conformance {
  @Override
  protected Session open(Settings settings) {
    return new CpuSession(settings);
  }

  @Override
  @TestFactory
  public Stream<DynamicTest> answersTheSharedCases() {
    return Stream.of(CaseSource.FILE, CaseSource.STREAM).flatMap(CaseSource::tests);
  }

  @Override
  protected List<Engine> engines() {
    return List.of(
        Engine.AUTO,
        Engine.AUTO,
        Engine.FFBF,
        Engine.FFBF,
        Engine.LOOKUP,
        Engine.LOOKUP,
        Engine.DFA,
        Engine.NFA,
        Engine.BFSM);
  }

  @Override
  protected int tries() {
    return Integer.getInteger("trawl.tries", 500);
  }

  @Test
  void answersTheCasesWithVerdicts() {
    Trial.verdicts(engines()).forEach(trial -> trial.run(this::open));
  }

  @Test
  void theNaiveMatcherAnswersTheSharedCases() {
    for (Case row : Case.TABLE) {
      assertThat(Case.describe(new NaiveMatcher(row.on(Engine.AUTO)).matches()))
          .as(row.name())
          .isEqualTo(row.expected());
    }
  }
}
