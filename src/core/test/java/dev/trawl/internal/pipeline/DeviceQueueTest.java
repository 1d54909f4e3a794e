package dev.trawl.internal.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.Engine;
import dev.trawl.internal.backend.CpuSession;
import dev.trawl.internal.backend.DeviceLauncher;
import dev.trawl.internal.backend.DevicePool;
import dev.trawl.internal.backend.OpenDevice;
import dev.trawl.internal.backend.SelfTestData;
import dev.trawl.internal.base.Loadable;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.RecordTable;
import dev.trawl.internal.text.FoldedText;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Terminators;
import dev.trawl.spi.Goal;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DeviceQueueTest {
  private static final SelfTestData SPECIMEN = new SelfTestData(2048);

  @Test
  void aThreadWaitsForTheLaunchesThatOthersAreFinishing() throws Exception {
    DeviceQueue queue = queueOfOneBatchALaunch();
    while (add(queue)) {}
    List<DeviceQueue.Entry> taken = Stream.generate(queue::takeIfFull).limit(4).toList();
    assertThat(taken).doesNotContainNull();
    assertThat(queue.isBusy()).isTrue();

    FutureTask<Boolean> adding = new FutureTask<>(() -> queue.takeIfFull() == null && add(queue));
    Thread thread = new Thread(adding);
    thread.start();
    while (thread.isAlive() && thread.getState() != Thread.State.WAITING) {
      Thread.sleep(1);
    }
    assertThat(adding).isNotDone();
    queue.finished(taken.get(2));
    assertThat(adding.get()).isTrue();
  }

  private static boolean add(DeviceQueue queue) {
    FoldedText text = new FoldedText(MatchRules.EXACT);
    text.reset(SPECIMEN.text(), 0, SPECIMEN.length());
    return queue.add(0, new Batch(new RecordTable()), text);
  }

  private static DeviceQueue queueOfOneBatchALaunch() {
    CpuSession session = new CpuSession(Settings.defaults().withBatchBytes(SPECIMEN.length()));
    DevicePool pool = DevicePool.forced(List.of(new OpenDevice("toy", 0, session, null)));
    Loadable tables = largest -> List.of(SPECIMEN.automaton(Engine.DFA));
    return new DeviceQueue(
        new DeviceLauncher(
            pool,
            List.of(tables),
            Terminators.NEWLINE,
            Goal.POSITIONS,
            Sizes.GIB,
            2,
            SPECIMEN.length(),
            0,
            Sizes.GIB));
  }
}
