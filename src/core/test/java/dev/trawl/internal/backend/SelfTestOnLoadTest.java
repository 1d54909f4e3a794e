package dev.trawl.internal.backend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.trawl.Engine;
import dev.trawl.TrawlException;
import dev.trawl.internal.backend.Backends.Request;
import dev.trawl.internal.base.Loadable;
import dev.trawl.spi.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The kernels that are tested only when a search first loads their kind of table. */
class SelfTestOnLoadTest {
  private static final SelfTestData SPECIMEN = new SelfTestData(2048);

  private final List<String> warnings = new ArrayList<>();
  private final FakeGpu gpu = new FakeGpu();

  static Stream<Arguments> wrongKernels() {
    return Stream.of(
        Arguments.of("empty-lookup", SPECIMEN.lookupOfHits(), "the lookup of hits differs"),
        Arguments.of("empty-lookup", SPECIMEN.lookupOfWords(), "the lookup of words differs"),
        Arguments.of("empty-lookup", SPECIMEN.lookupOfLines(), "the lookup of lines differs"),
        Arguments.of("dfa", SPECIMEN.automaton(Engine.DFA), "the DFA's marks differ"),
        Arguments.of("bfsm", SPECIMEN.automaton(Engine.BFSM), "the BFSM's marks differ"));
  }

  @ParameterizedTest
  @MethodSource("wrongKernels")
  void aWrongKernelGetsNoTable(String kernel, Table table, String cause) {
    gpu.wrong = kernel;
    Loadable tables = largest -> List.of(table);
    OpenDevice automatic = opener("auto").automatic(List.of(gpu)).get(0);
    automatic.load(tables);
    assertThat(automatic.scannersOf(tables)).isEmpty();
    assertThat(automatic.isAvailable()).isFalse();
    assertThat(warnings).singleElement().asString().contains("failed its self-test: " + cause);

    OpenDevice forced = opener("fake").forced(gpu).get(0);
    assertThatThrownBy(() -> forced.load(tables))
        .isInstanceOf(TrawlException.class)
        .hasMessageContaining("failed its self-test: " + cause);
  }

  @Test
  void onlyTheKindThatIsLoadedIsTestedAndOnlyOnce() {
    gpu.wrong = "bfsm";
    OpenDevice device = opener("fake").forced(gpu).get(0);
    assertThat(gpu.automata).isZero();
    Table dfa = SPECIMEN.automaton(Engine.DFA);
    device.load(largest -> List.of(dfa, dfa));
    assertThat(gpu.automata).isEqualTo(3);
  }

  private DeviceOpener opener(String backend) {
    return new DeviceOpener(new Request(backend, -1), warnings::add);
  }
}
