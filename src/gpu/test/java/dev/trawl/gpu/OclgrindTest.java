package dev.trawl.gpu;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.gpu.opencl.OpenClBackend;
import dev.trawl.internal.backend.BlockingScan;
import dev.trawl.internal.backend.SelfTestData;
import dev.trawl.spi.FilterTables;
import dev.trawl.spi.Session;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs every kernel in Oclgrind, which prints each race, bad access and misuse of the API. */
class OclgrindTest {
  private static final Path LIBRARY = Path.of("/usr/lib/oclgrind/liboclgrind-rt-icd.so");

  @TempDir Path folder;

  @Test
  void findsNothingWrong() throws Exception {
    assertThat(simulate("kernels")).isEqualTo("Oclgrind Simulator\n");
  }

  @Test
  void findsNothingWrongWithSequences() throws Exception {
    assertThat(simulate("sequences")).isEqualTo("Oclgrind Simulator\n");
  }

  @Test
  void wouldFindABadAccess() throws Exception {
    assertThat(simulate("overrun")).contains("Invalid write");
  }

  private String simulate(String what) throws IOException, InterruptedException {
    if (!Files.exists(LIBRARY)) {
      throw Host.lacks("Oclgrind");
    }
    Files.writeString(folder.resolve("oclgrind.icd"), LIBRARY + "\n");
    Map<String, String> environment =
        Map.of(
            "OCL_ICD_VENDORS", folder.toString(),
            "OCLGRIND_DATA_RACES", "1",
            "OCLGRIND_UNIFORM_WRITES", "1",
            "OCLGRIND_CHECK_API", "1",
            "OCLGRIND_MAX_WGSIZE", "16",
            "OCLGRIND_MAX_ERRORS", "5");
    return Host.java(Simulation.class, folder, environment, what);
  }

  static final class Simulation {
    private Simulation() {}

    public static void main(String[] arguments) {
      DriverDevice device = (DriverDevice) new OpenClBackend().devices(fault -> {}).get(0);
      System.out.println(device.name());
      if (arguments[0].equals("overrun")) {
        overrun(device.driver().get());
        return;
      }
      if (arguments[0].equals("sequences")) {
        searchSequences(device.driver().get());
        return;
      }
      SelfTestData data = new SelfTestData(4100);
      FilterTables all = Answers.passingAll(8);
      try (Session session = new DeviceSession(device.driver().get(), DeviceConformance.TINY)) {
        assertThat(Answers.all(session, data)).isEqualTo(Answers.all(Answers.CPU, data));
        assertThat(
                BlockingScan.ofText(
                    session, session.load(all), data.text(), 0, 200, (position, window) -> {}))
            .isFalse();
        assertThat(Answers.hits(Answers.load(session, all), data.text(), 0, 20))
            .isEqualTo(Answers.hits(Answers.load(Answers.CPU, all), data.text(), 0, 20));
      }
    }

    private static void searchSequences(Driver driver) {
      try (driver) {
        for (SequenceSearch search :
            List.of(
                SequenceSearch.ofMismatches(5),
                SequenceSearch.ofEdits(3),
                SequenceSearch.ofKmers(2))) {
          search.assertAgreesOn(
              new DeviceSession(new WatchedDriver(driver), SequenceConformance.SMALL));
        }
      }
    }

    private static void overrun(Driver driver) {
      try (driver;
          Driver.Memory word = driver.allocate(8);
          Driver.Queue queue = driver.newQueue(8)) {
        queue.launch(Kernel.CLEAR_WORDS, 1, 0, word, 2);
        queue.await();
      }
    }
  }
}
