package dev.trawl.cli.frame;

import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.kernel.Kernels;
import dev.trawl.internal.kernel.VectorKernels;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;

/** Writes large pieces to a file without the JDK's copy. The stream reports every failure. */
final class StandardOutput extends FileOutputStream {
  private static final int DESCRIPTOR = 1;
  private static final int LEAST_DIRECT_WRITE = 32 * Sizes.KIB;

  StandardOutput() {
    super(FileDescriptor.out);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    VectorKernels kernels = length < LEAST_DIRECT_WRITE ? null : Kernels.vector();
    int done = kernels == null ? 0 : kernels.writeToFile(DESCRIPTOR, bytes, offset, length);
    if (done < length) {
      super.write(bytes, offset + done, length - done);
    }
  }
}
