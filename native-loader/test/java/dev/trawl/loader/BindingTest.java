package dev.trawl.loader;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.trawl.spi.BackendException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BindingTest {
  private static final Platform LINUX = Platform.of("Linux", "amd64");
  private static final Platform ARM = Platform.of("Linux", "aarch64");

  @Test
  void looksForDeviceNodesOnLinuxAlone(@TempDir Path dev) throws IOException {
    assertThat(Binding.OPENCL.seesGpu(LINUX, dev.toFile())).isFalse();
    assertThat(Binding.OPENCL.seesGpu(Platform.of("Mac OS X", "aarch64"), dev.toFile())).isTrue();
    assertThat(Binding.CUDA.seesGpu(Platform.of("Windows 11", "amd64"), dev.toFile())).isTrue();
    Files.createDirectory(dev.resolve("dri"));
    assertThat(Binding.OPENCL.seesGpu(LINUX, dev.toFile())).isTrue();
    assertThat(Binding.CUDA.seesGpu(LINUX, dev.toFile())).isFalse();
    Files.createFile(dev.resolve("nvidiactl"));
    assertThat(Binding.CUDA.seesGpu(LINUX, dev.toFile())).isTrue();
    assertThat(Binding.CUDA.seesGpu(ARM, dev.toFile())).isFalse();
  }

  @Test
  void sendsCudaOnArmToOpenCl() {
    BackendException failure = Binding.CUDA.tryLoading(ARM);
    assertThat(failure).hasMessage("JCuda has no native library for linux-aarch64");
    assertThat(failure.remedy()).contains("--backend opencl");
  }

  /** This module does not depend on JOCL, so here it is missing. */
  @Test
  void reportsAMissingJarEachTimeAndRestoresTheTemporaryFolder() {
    String temporary = System.getProperty("java.io.tmpdir");
    for (int i = 0; i < 2; i++) {
      assertThatThrownBy(Binding.OPENCL::load)
          .isInstanceOf(BackendException.class)
          .hasMessage("a jar of JOCL or LWJGL is missing");
    }
    assertThat(System.getProperty("java.io.tmpdir")).isEqualTo(temporary);
  }

  @ParameterizedTest
  @CsvSource({
    "failed to map segment from shared object, (noexec), TMPDIR",
    "No space left on device, is full, TMPDIR",
    "libcuda.so.1: cannot open shared object file, no NVIDIA driver, install",
    "Can't find dependent libraries, no NVIDIA driver, install",
    "version GLIBC_2.17 not found, GLIBC_2.17, update",
  })
  void findsTheCauseAmongNestedTraces(String systemSays, String cause, String remedy) {
    String message =
        """
        Error while loading native library "JCudaDriver"
        java.lang.UnsatisfiedLinkError: no JCudaDriver in java.library.path
        \tat java.base/java.lang.ClassLoader.loadLibrary(ClassLoader.java)
        java.lang.UnsatisfiedLinkError: libJCudaDriver.so: %s
        \tat java.base/java.lang.System.load(System.java)
        """
            .formatted(systemSays);
    BackendException failure = Binding.CUDA.explain(new UnsatisfiedLinkError(message));
    assertThat(failure.getMessage()).contains(cause).hasLineCount(1);
    assertThat(failure.remedy()).contains(remedy);
  }
}
