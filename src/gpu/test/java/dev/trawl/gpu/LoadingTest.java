package dev.trawl.gpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.trawl.TrawlException;
import dev.trawl.gpu.cuda.CudaBackend;
import dev.trawl.internal.backend.Backends;
import dev.trawl.internal.backend.DevicePool;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import javax.management.JMException;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** All that a new process prints when it loads a driver, or cannot. */
@EnabledOnOs(value = OS.LINUX, architectures = "amd64")
class LoadingTest {
  @TempDir Path folder;

  @Test
  void loadsQuietlyAndIgnoresWhatIsInTheSharedFolder() throws Exception {
    StandIn.devices();
    Path torn = Files.writeString(folder.resolve("libJCudaDriver-12.6.0-linux-x86_64.so"), "torn");
    Map<String, String> path = Map.of("LD_LIBRARY_PATH", StandIn.FOLDER.toString());
    assertThat(Host.java(Opener.class, folder, path, "cuda")).isEqualTo("cuda\n");
    assertThat(folder.toFile().listFiles()).containsExactly(torn.toFile());
  }

  @Test
  void explainsAMissingNvidiaDriver() throws Exception {
    assumeFalse(new CudaBackend().mayHaveGpu());
    assertThat(Host.java(Opener.class, folder, Map.of(), "cuda"))
        .hasLineCount(1)
        .containsAnyOf("no NVIDIA driver library was found; install", "NO_DEVICE");
  }

  @Test
  void explainsAMissingOpenClDriver() throws Exception {
    assertThat(Host.java(Opener.class, folder, Map.of("OCL_ICD_VENDORS", "" + folder), "opencl"))
        .hasLineCount(1)
        .contains("no OpenCL", "; install");
  }

  /** A file that is no library hides the system's, and fails to load as a missing one does. */
  @Test
  void explainsAMissingOpenClLibraryAndPrintsNothingElse() throws Exception {
    Files.writeString(folder.resolve("libOpenCL.so.1"), "not a library");
    assertThat(Host.java(Opener.class, folder, Map.of("LD_LIBRARY_PATH", "" + folder), "opencl"))
        .hasLineCount(1)
        .contains("no OpenCL library was found; install");
  }

  @Test
  void explainsAnUnusableTemporaryFolder() throws Exception {
    assertThat(Host.java(Opener.class, folder.resolve("absent"), Map.of(), "opencl"))
        .contains("absent is full or cannot be written to; name another");
  }

  /** With an empty cache PoCL compiles, and LLVM then installs its handlers. */
  @Test
  void leavesTheJvmItsSignalHandlers() throws Exception {
    Map<String, String> cold = Map.of("POCL_CACHE_DIR", folder.toString());
    String report = Host.java(HandlerLister.class, folder, cold, "opencl");
    if (!report.startsWith("opencl\n")) {
      throw Host.lacks("OpenCL");
    }
    assertThat(report.lines().filter(line -> line.matches(" *SIG(SEGV|BUS|FPE|ILL): .*")))
        .hasSize(4)
        .allMatch(line -> line.contains("libjvm.so"));
  }

  static final class HandlerLister {
    private HandlerLister() {}

    public static void main(String[] arguments) throws JMException {
      Opener.main(arguments);
      ObjectName commands = new ObjectName("com.sun.management:type=DiagnosticCommand");
      System.out.println(
          ManagementFactory.getPlatformMBeanServer().invoke(commands, "vmInfo", null, null));
    }
  }

  static final class Opener {
    private Opener() {}

    public static void main(String[] arguments) {
      Backends.Request request = new Backends.Request(arguments[0], -1);
      try (DevicePool pool = Backends.open(request, warning -> {})) {
        pool.feed(new long[1], 1, 1).close();
        System.out.println(pool.backendInUse());
      } catch (TrawlException e) {
        System.out.println(e.getMessage());
      }
    }
  }
}
