package dev.trawl.gpu.opencl;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.gpu.DriverDevice;
import dev.trawl.spi.BackendException;
import dev.trawl.spi.Device;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.cl_device_id;
import org.jocl.cl_platform_id;
import org.jspecify.annotations.Nullable;

/** A device of some platform, and what it says of itself. */
record OpenClDevice(cl_platform_id platform, cl_device_id id) {
  private static final String INSTALL =
      "install the GPU's OpenCL driver (NVIDIA's driver, ROCm or Mesa for AMD, or Intel's compute"
          + " runtime), and check that this user may open the GPU";

  /** One of the {@code clGet*Info} calls, with its subject filled in. */
  interface Query {
    int ask(long size, @Nullable Pointer value, long @Nullable [] sizeNeeded);
  }

  /** The devices of all platforms: discrete GPUs, then integrated ones, then the rest. */
  static List<Device> list() {
    int[] count = new int[1];
    // With no driver installed, the loader gives an error and not an empty list.
    if (Calls.status(() -> CL.clGetPlatformIDs(0, null, count)) != CL.CL_SUCCESS || count[0] == 0) {
      throw new BackendException("no OpenCL driver is installed", INSTALL, null);
    }
    cl_platform_id[] platforms = new cl_platform_id[count[0]];
    Calls.check("clGetPlatformIDs", () -> CL.clGetPlatformIDs(platforms.length, platforms, null));
    List<OpenClDevice> found = new ArrayList<>();
    for (cl_platform_id platform : platforms) {
      for (cl_device_id id : devicesOf(platform)) {
        found.add(new OpenClDevice(platform, id));
      }
    }
    if (found.isEmpty()) {
      throw new BackendException("no OpenCL driver found a device", INSTALL, null);
    }
    found.sort(Comparator.comparingInt(OpenClDevice::rank));
    return found.stream().map(OpenClDevice::describe).toList();
  }

  /** A platform that is broken or has no device must not hide the others. */
  private static cl_device_id[] devicesOf(cl_platform_id platform) {
    int[] count = new int[1];
    long all = CL.CL_DEVICE_TYPE_ALL;
    if (Calls.status(() -> CL.clGetDeviceIDs(platform, all, 0, null, count)) != CL.CL_SUCCESS) {
      return new cl_device_id[0];
    }
    cl_device_id[] ids = new cl_device_id[count[0]];
    int status = Calls.status(() -> CL.clGetDeviceIDs(platform, all, ids.length, ids, null));
    return status == CL.CL_SUCCESS ? ids : new cl_device_id[0];
  }

  /** Refuses a device that the kernels were not written for. */
  void requireFit() {
    String language = text(property(CL.CL_DEVICE_OPENCL_C_VERSION));
    if (language.startsWith("OpenCL C 1.0") || language.startsWith("OpenCL C 1.1")) {
      throw new BackendException(
          "the driver offers " + language + " and the kernels need 1.2", "update it", null);
    }
    if (number(CL.CL_DEVICE_ENDIAN_LITTLE) == 0) {
      throw new BackendException("the device is big-endian", "use --backend cpu", null);
    }
  }

  /** A property that is a number of 32 or 64 bits, or the first of several. */
  long number(int name) {
    return number(property(name));
  }

  static long number(byte[] value) {
    ByteBuffer bytes = ByteBuffer.wrap(value).order(ByteOrder.nativeOrder());
    return value.length == Integer.BYTES ? bytes.getInt() : bytes.getLong();
  }

  static String text(byte[] value) {
    return new String(value, UTF_8).trim();
  }

  static byte[] answer(String name, Query query) {
    long[] size = new long[1];
    Calls.check(name, () -> query.ask(0, null, size));
    byte[] value = new byte[(int) size[0]];
    Calls.check(name, () -> query.ask(value.length, Pointer.to(value), null));
    return value;
  }

  private byte[] property(int name) {
    return answer(
        "clGetDeviceInfo",
        (size, value, needed) -> CL.clGetDeviceInfo(id, name, size, value, needed));
  }

  /** A simulator claims to be every type at once. */
  private boolean isGpu() {
    long type = number(CL.CL_DEVICE_TYPE);
    return (type & CL.CL_DEVICE_TYPE_GPU) != 0 && (type & CL.CL_DEVICE_TYPE_CPU) == 0;
  }

  @SuppressWarnings("deprecation") // OpenCL 2.0 deprecates the property and offers no other.
  private int rank() {
    if (!isGpu()) {
      return 2;
    }
    int[] unified = new int[1];
    // A driver that no longer answers leaves the device among the discrete ones.
    Calls.status(
        () ->
            CL.clGetDeviceInfo(
                id, CL.CL_DEVICE_HOST_UNIFIED_MEMORY, Integer.BYTES, Pointer.to(unified), null));
    return unified[0];
  }

  private Device describe() {
    return new DriverDevice(
        text(property(CL.CL_DEVICE_NAME)),
        isGpu(),
        number(CL.CL_DEVICE_GLOBAL_MEM_SIZE),
        () -> new OpenClDriver(this));
  }
}
