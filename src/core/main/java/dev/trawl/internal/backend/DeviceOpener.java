package dev.trawl.internal.backend;

import dev.trawl.TrawlException;
import dev.trawl.internal.backend.Backends.Request;
import dev.trawl.spi.Backend;
import dev.trawl.spi.BackendException;
import dev.trawl.spi.Device;
import dev.trawl.spi.Session;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Finds the devices that a request means, and opens those that pass the start of the self-test. */
record DeviceOpener(Request request, Consumer<String> warnings) {
  /** A device or a backend that an automatic choice could not use. */
  private record Unusable(String subject, BackendException cause) {}

  /**
   * All of the devices asked for.
   *
   * @throws TrawlException if any cannot be used
   */
  List<OpenDevice> forced(Backend backend) {
    try {
      return openAll(backend);
    } catch (BackendException e) {
      throw new TrawlException(
          "the " + backend.name() + " backend cannot be used: " + Backends.advice(e), e);
    }
  }

  /** The backend that was forced. */
  Backend named(List<Backend> installed) {
    String name = request.backend();
    for (Backend backend : installed) {
      if (backend.name().equals(name)) {
        return backend;
      }
    }
    List<String> names = new ArrayList<>(List.of(Backends.AUTO, Backends.CPU));
    installed.forEach(backend -> names.add(backend.name()));
    throw new TrawlException(
        "no backend named '" + name + "' is installed; use one of " + String.join(", ", names));
  }

  /**
   * The usable GPUs of the first backend that has any. Two backends may list the same card, so they
   * are not mixed.
   */
  List<OpenDevice> automatic(List<Backend> installed) {
    List<Unusable> unusable = new ArrayList<>();
    for (Backend backend : installed) {
      List<OpenDevice> gpus = backend.mayHaveGpu() ? openGpus(backend, unusable) : List.of();
      if (!gpus.isEmpty()) {
        warnOfFirst(unusable, "the " + backend.name() + " backend");
        return gpus;
      }
    }
    warnOfFirst(unusable, "the CPU");
    return List.of();
  }

  private List<OpenDevice> openAll(Backend backend) {
    List<BackendException> faults = new ArrayList<>();
    List<Device> devices = InstalledBackends.devices(backend, faults::add);
    List<Integer> numbers = choose(devices);
    for (int number : numbers) {
      if (number >= devices.size()) {
        throw new BackendException(
            "it has no device " + number, "`trawl devices` lists those that it has", null);
      }
    }
    List<OpenDevice> opened = new ArrayList<>();
    try {
      for (int number : numbers) {
        opened.add(open(backend, devices.get(number), number, numbers.size()));
      }
    } catch (RuntimeException e) {
      opened.forEach(device -> device.session.close());
      throw e;
    }
    // The driver that failed may be that of the GPU which the user meant.
    Device first = devices.get(numbers.get(0));
    if (!faults.isEmpty() && !first.isGpu() && !request.namesDevices()) {
      warnings.accept(
          first.name() + " does the work, and is not a GPU: " + Backends.advice(faults.get(0)));
    }
    return opened;
  }

  /** A failing driver is recorded for a warning; a missing one is not. */
  private List<OpenDevice> openGpus(Backend backend, List<Unusable> unusable) {
    List<BackendException> faults = new ArrayList<>();
    List<Device> devices = new ArrayList<>();
    try {
      devices.addAll(InstalledBackends.devices(backend, faults::add));
    } catch (BackendException unavailable) {
      // Unless it is among the faults, it says only that there is no such driver or device.
    }
    List<Integer> numbers =
        choose(devices).stream().filter(n -> n < devices.size() && devices.get(n).isGpu()).toList();
    if (numbers.isEmpty()) {
      faults.forEach(f -> unusable.add(new Unusable("the " + backend.name() + " backend", f)));
    }
    List<OpenDevice> opened = new ArrayList<>();
    for (int number : numbers) {
      try {
        opened.add(open(backend, devices.get(number), number, numbers.size()));
      } catch (BackendException e) {
        unusable.add(new Unusable(devices.get(number).name(), e));
      }
    }
    return opened;
  }

  /** The numbers asked for. Otherwise the first or all of the GPUs, or else of any kind. */
  private List<Integer> choose(List<Device> devices) {
    if (request.namesDevices()) {
      return request.devices();
    }
    boolean anyGpu = devices.stream().anyMatch(Device::isGpu);
    return IntStream.range(0, Math.max(1, devices.size()))
        .filter(number -> !anyGpu || devices.get(number).isGpu())
        .limit(request.devices().isEmpty() ? 1 : Integer.MAX_VALUE)
        .boxed()
        .toList();
  }

  /** One line is enough for a search, and {@code trawl devices} gives the rest. */
  private void warnOfFirst(List<Unusable> unusable, String worker) {
    if (!unusable.isEmpty()) {
      Unusable first = unusable.get(0);
      warnings.accept(
          first.subject()
              + " cannot be used, so "
              + worker
              + " does the work: "
              + Backends.advice(first.cause()));
    }
  }

  private OpenDevice open(Backend backend, Device device, int number, int chosen) {
    Session session = device.open();
    try {
      return new OpenDevice(
          backend.name(),
          chosen > 1 ? number : OpenDevice.ONLY_DEVICE,
          session,
          request.forcesDevice() ? null : warnings,
          SelfTest.begin(session));
    } catch (RuntimeException e) {
      session.close();
      throw e;
    }
  }
}
