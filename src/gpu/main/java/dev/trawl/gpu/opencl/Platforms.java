package dev.trawl.gpu.opencl;

import dev.trawl.spi.BackendException;
import dev.trawl.spi.Device;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.jocl.CL;
import org.jocl.cl_device_id;
import org.jocl.cl_platform_id;

/** Lists the devices of all OpenCL platforms. One that fails is reported and skipped. */
final class Platforms {
  /**
   * CL_DEVICE_TYPE_ALL as the standard defines it. JOCL's constant is sign-extended to 64 bits, and
   * rusticl rejects that.
   */
  private static final long ALL_TYPES = 0xffff_ffffL;

  private static final String INSTALL =
      "install the GPU's OpenCL driver (NVIDIA's driver, ROCm or Mesa for AMD, or Intel's compute"
          + " runtime), and check that this user may open the GPU";

  private static final String ENABLE_RUSTICL =
      "name the GPU's Mesa driver in RUSTICL_ENABLE (radeonsi for AMD, iris for Intel), and check"
          + " that this user may open the GPU";

  private final List<Ranked> found = new ArrayList<>();
  private final List<BackendException> faults = new ArrayList<>();
  private boolean hasRusticl;

  private record Ranked(int rank, Device device) {}

  private Platforms() {}

  /** The devices, best first. */
  static List<Device> devices(Consumer<BackendException> faults) {
    // JOCL logs to standard output. Its errors also come back as statuses or exceptions.
    CL.setLogLevel(CL.LogLevel.LOG_QUIET);
    Platforms survey = new Platforms();
    cl_platform_id[] platforms = survey.platforms();
    for (int i = 0; i < platforms.length; i++) {
      survey.addPlatform(platforms[i], i);
    }
    survey.faults.forEach(faults);
    if (survey.found.isEmpty()) {
      throw survey.whyNone(platforms.length);
    }
    return survey.found.stream()
        .sorted(Comparator.comparingInt(Ranked::rank))
        .map(Ranked::device)
        .toList();
  }

  private cl_platform_id[] platforms() {
    int[] count = new int[1];
    int status = OpenClErrors.status(() -> CL.clGetPlatformIDs(0, null, count));
    // With no driver installed, the loader gives an error and not an empty list.
    if (status == CL.CL_PLATFORM_NOT_FOUND_KHR || (status == CL.CL_SUCCESS && count[0] == 0)) {
      return new cl_platform_id[0];
    }
    try {
      OpenClErrors.check("clGetPlatformIDs", () -> status);
      cl_platform_id[] ids = new cl_platform_id[count[0]];
      OpenClErrors.check("clGetPlatformIDs", () -> CL.clGetPlatformIDs(ids.length, ids, null));
      return ids;
    } catch (BackendException e) {
      addFault("the OpenCL loader", e);
      return new cl_platform_id[0];
    }
  }

  private void addPlatform(cl_platform_id platform, int index) {
    String subject = "platform " + index;
    try {
      String name = nameOf(platform);
      subject = "platform " + name;
      hasRusticl |= name.equals("rusticl");
      for (cl_device_id id : devicesOf(platform)) {
        addDevice(new OpenClDevice(platform, id), subject);
      }
    } catch (BackendException e) {
      addFault(subject, e);
    }
  }

  private void addDevice(OpenClDevice device, String platform) {
    try {
      found.add(new Ranked(device.rank(), device.describe()));
    } catch (BackendException e) {
      addFault("a device of " + platform, e);
    }
  }

  private void addFault(String subject, BackendException e) {
    faults.add(new BackendException(subject + ": " + e.getMessage(), e.remedy(), e));
  }

  private BackendException whyNone(int platforms) {
    if (!faults.isEmpty()) {
      return faults.get(0);
    }
    if (platforms == 0) {
      return new BackendException("no OpenCL driver is installed", INSTALL, null);
    }
    return new BackendException(
        "no OpenCL driver found a device", hasRusticl ? ENABLE_RUSTICL : INSTALL, null);
  }

  private static String nameOf(cl_platform_id platform) {
    return OpenClDevice.text(
        OpenClDevice.answer(
            "clGetPlatformInfo",
            (size, value, needed) ->
                CL.clGetPlatformInfo(platform, CL.CL_PLATFORM_NAME, size, value, needed)));
  }

  private static cl_device_id[] devicesOf(cl_platform_id platform) {
    int[] count = new int[1];
    int status = OpenClErrors.status(() -> CL.clGetDeviceIDs(platform, ALL_TYPES, 0, null, count));
    if (status == CL.CL_DEVICE_NOT_FOUND || (status == CL.CL_SUCCESS && count[0] == 0)) {
      return new cl_device_id[0];
    }
    OpenClErrors.check("clGetDeviceIDs", () -> status);
    cl_device_id[] ids = new cl_device_id[count[0]];
    OpenClErrors.check(
        "clGetDeviceIDs", () -> CL.clGetDeviceIDs(platform, ALL_TYPES, ids.length, ids, null));
    return ids;
  }
}
