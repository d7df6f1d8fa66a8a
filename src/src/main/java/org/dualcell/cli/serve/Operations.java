package org.dualcell.cli.serve;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dualcell.History;
import org.dualcell.InputException;
import org.dualcell.MeshFile;
import org.dualcell.Result;
import org.dualcell.Run;
import org.dualcell.Services;
import org.dualcell.cases.CaseFile;
import org.dualcell.cli.exchange.SolutionFile;
import org.dualcell.cli.job.FitJob;
import org.dualcell.cli.job.Plugins;
import org.dualcell.cli.job.RunJob;
import org.dualcell.cli.job.Workplace;
import org.dualcell.cli.output.Findings;
import org.dualcell.cli.output.OutputFolder;
import org.dualcell.cli.output.Terminal;
import org.dualcell.spi.MarkingStrategy;

/** What each request does, and what it is answered with. */
final class Operations {
  /** A result that took fewer nanoseconds is cheap to get again. */
  private static final long QUICK = 2_000_000_000L;

  private final Shelf shelf;
  private final List<Path> commonJars;

  /** By list of jars, since their classes are compiled as they are used. */
  private final Map<List<Path>, Services> providers = new ConcurrentHashMap<>();

  /** Findings, with any file beside the case's that they come from. */
  private record Kept(Findings findings, List<Path> inputs) {}

  /** A run that the client drives, which listens to whichever request takes a step. */
  private record Steps(RunJob job, AtomicReference<Call> current) {}

  Operations(Shelf shelf, List<Path> commonJars) {
    this.shelf = shelf;
    this.commonJars = commonJars;
  }

  Message perform(String operation, Call call) {
    Message request = call.request;
    return switch (operation) {
      case "solve" -> answer(call, () -> solve(call));
      case "estimate" -> answer(call, () -> estimate(call));
      case "fit" -> answer(call, () -> new FitJob(read(call), workplace(call)).solve());
      case "sweep" -> SweepCall.perform(call, read(call), jars(request), workplace(call));
      case "mesh" -> mesh(call);
      case "start" -> start(call);
      case "level" -> step(call, job -> answer(call, () -> level(job, request)));
      case "refine" -> step(call, job -> refine(job, request));
      case "evaluate" ->
          new Message().with("values", FieldMessages.evaluate(kept(call).findings, call));
      case "fields" ->
          new Message()
              .with("mesh", MeshMessages.of(FieldMessages.chosen(kept(call).findings, request)));
      case "report" -> new Message().with("report", kept(call).findings.report());
      case "save" -> new Message().with("files", save(kept(call), call));
      case "status" -> status();
      default ->
          throw new InputException("there is no op '" + operation + "'; see docs/protocol.md");
    };
  }

  private List<Path> jars(Message request) {
    return Stream.concat(
            commonJars.stream(),
            request.list("plugins", String.class).stream()
                .map(CaseMessages.folder(request)::resolve))
        .toList();
  }

  private Services services(Call call) {
    return providers.computeIfAbsent(
        jars(call.request),
        jars -> new Plugins(() -> jars.stream().map(Path::toString).toList(), call).load());
  }

  private CaseFile read(Call call) {
    call.progress("reading");
    return CaseMessages.source(call.request).read(services(call));
  }

  private static int threads(Message request) {
    int threads = request.count("threads").orElseGet(Runtime.getRuntime()::availableProcessors);
    if (threads < 1) {
      throw new InputException("threads is " + threads + "; give at least 1");
    }
    return threads;
  }

  private static Workplace workplace(Call call) {
    return new Workplace(call, threads(call.request), call::cancelled);
  }

  private static boolean clientMarks(Message request) {
    return request.find("marking", Boolean.class).orElse(false);
  }

  private Findings solve(Call call) {
    RunJob job =
        new RunJob(
            read(call),
            workplace(call),
            study ->
                clientMarks(call.request)
                    ? study.using(MarkingStrategy.class, call.strategy())
                    : study);
    return job.findings(job.step(Run::complete), false);
  }

  private Findings estimate(Call call) {
    RunJob job = new RunJob(read(call), workplace(call), RunJob::judging);
    return call.request.fields().containsKey("values")
        ? job.judge(values(call.request), Result.Status.SOLVED)
        : job.judge(
            FieldMessages.solution(call.request, services(call)),
            call.request.find("field", String.class));
  }

  private Message mesh(Call call) {
    MeshFile mesh = CaseMessages.source(call.request).mesh(services(call));
    call.remarks(mesh);
    if (mesh.mesh().shapeSamples().isPresent()) {
      call.note(
          "arrays do not hold what the file tells of curved parts; to follow those, give a case the"
              + " file");
    }
    return new Message().with("mesh", MeshMessages.of(mesh));
  }

  private Message start(Call call) {
    AtomicReference<Call> current = new AtomicReference<>(call);
    Supplier<Call> now = () -> Objects.requireNonNull(current.get());
    RunJob job =
        new RunJob(
            read(call),
            new Workplace(
                (kind, text) -> now.get().tell(kind, text),
                threads(call.request),
                () -> now.get().cancelled()),
            study -> study);
    return new Message()
        .with("handle", shelf.put(new Steps(job, current), true))
        .with("mesh", MeshMessages.of(job.run().mesh()));
  }

  private Message step(Call call, Function<RunJob, Message> step) {
    Steps steps = shelf.get(call.request, Steps.class);
    synchronized (steps.job) {
      steps.current.set(call);
      return step.apply(steps.job);
    }
  }

  private static Findings level(RunJob job, Message request) {
    return request.fields().containsKey("values")
        ? job.judge(values(request), Result.Status.CONVERGED)
        : job.level();
  }

  private static SolutionFile.Values values(Message request) {
    return new SolutionFile.Values(
        request.get("values", Block.class).doubles(),
        request.find("middles", Block.class).map(Block::doubles).orElse(new double[0]));
  }

  private static Message refine(RunJob job, Message request) {
    return new Message()
        .with(
            "mesh",
            MeshMessages.of(job.refine(MeshMessages.marks(request, job.run().mesh())).mesh()));
  }

  /** Does some work, and answers with what nearly every client wants of its findings. */
  private Message answer(Call call, Supplier<Findings> work) {
    Message request = call.request;
    long began = System.nanoTime();
    Findings findings = work.get();
    boolean lasting =
        System.nanoTime() - began > QUICK
            || !request.find("repeatable", Boolean.class).orElse(false);
    Kept kept =
        new Kept(
            findings,
            request
                .find("solution", Object.class)
                .filter(String.class::isInstance)
                .map(file -> CaseMessages.folder(request).resolve(file.toString()))
                .stream()
                .toList());
    List<String> files = request.fields().containsKey("out") ? save(kept, call) : List.of();
    StringJoiner summary = new StringJoiner("\n");
    findings.print(
        (kind, text) -> {
          if (kind == Terminal.Kind.RESULT) {
            summary.add(text);
          } else {
            call.tell(kind, text);
          }
        });
    Message answer =
        new Message()
            .with("figures", new Wire.Raw(findings.figures(files)))
            .with("summary", summary.toString().strip())
            .with("times", findings.frames().stream().map(History.Frame::time).toList());
    FieldMessages.withAdvice(findings)
        .ifPresent(fields -> answer.with("mesh", MeshMessages.of(fields)));
    return answer.with("handle", shelf.put(kept, lasting));
  }

  private Kept kept(Call call) {
    return shelf.get(call.request, Kept.class);
  }

  private static List<String> save(Kept kept, Call call) {
    return OutputFolder.save(
        kept.findings,
        CaseMessages.folder(call.request).resolve(call.request.get("out", String.class)),
        call,
        kept.inputs.toArray(Path[]::new));
  }

  private Message status() {
    System.gc();
    Runtime runtime = Runtime.getRuntime();
    return new Message()
        .with("heap", runtime.totalMemory() - runtime.freeMemory())
        .with("handles", shelf.size());
  }
}
