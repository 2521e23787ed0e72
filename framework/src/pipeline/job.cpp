#include "pipeline/job.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "analysis/nfg_export.hpp"
#include "analysis/sample.hpp"
#include "analysis/verify.hpp"
#include "base/json.hpp"
#include "documents/result.hpp"
#include "formats/document.hpp"
#include "pipeline/benchmark.hpp"
#include "pipeline/digest.hpp"
#include "pipeline/job_description.hpp"
#include "pipeline/store.hpp"
#include "system/machine.hpp"
#include "system/output.hpp"

namespace duelfield {
namespace {

Problem restore(const Value& description, const Catalog& catalog, int most_threads) {
  const GameSpec spec = read_complete_game(description["config"]["game"], catalog);
  // The outcome is filed under the builds that were planned, so no other may produce it.
  if (description["builds"]["program"].text() != program_digest() ||
      description["builds"]["plugin"].text() != file_digest(spec.plugin.library)) {
    throw InputError(
        "the program or the plugin was rebuilt after the run began; repeat the command");
  }
  Options options = read_options(description["config"]["solver"]);
  options.threads = std::min(options.threads, most_threads);
  return {spec, create_game(spec), options};
}

class Steps {
 public:
  Steps(std::filesystem::path folder, Value description, Problem problem, Outcome& outcome)
      : folder_(std::move(folder)),
        description_(std::move(description)),
        problem_(std::move(problem)),
        outcome_(outcome) {}

  void run(const std::string& step, const SolveFunction& solve) {
    if (step == "benchmark") {
      benchmark();
    } else if (step == "solve") {
      store_result(solve(problem_.game, problem_.options));
    } else if (step == "verify") {
      verify_result();
    } else if (step == "evaluate") {
      evaluate_strategy();
    } else if (step == "sample") {
      sample();
    } else if (step == "export") {
      write(kExportFile, to_nfg(problem_.game));
    } else {
      throw std::logic_error("no job has such a step");
    }
  }

 private:
  const Value& config() const { return description_["config"]; }

  void write(const std::string& name, std::string_view contents) {
    write_atomically(folder_ / name, contents, Durability::kChecked);
    outcome_.files.set(name, digest(contents));
  }

  void benchmark() {
    const Value& settings = config()["benchmark"];
    const BenchmarkRun run =
        run_benchmarks(problem_, description_["name"].text(), settings["methods"].texts(),
                       static_cast<int>(settings["repetitions"].integer()),
                       {std::nullopt, read_limits(description_).memory_bytes});
    write(kBenchmarkFile, run.json);
    outcome_.figures = run.figures;
    if (!run.failure.empty()) {
      throw std::runtime_error(run.failure);
    }
  }

  void store_result(Result result) {
    result_ = std::move(result);
    Value rest = config();
    rest.erase("game");  // The result holds it already.
    Value document = result_document(problem_, result_);
    document.set("provenance", Value::map({{"job", description_["id"]},
                                           {"seed", config()["seed"]},
                                           {"config", rest},
                                           {"builds", description_["builds"]},
                                           {"machine", describe_machine()},
                                           {"threads", problem_.options.threads},
                                           {"finished", utc_now()},
                                           {"peak_bytes", own_peak_bytes()}}));
    write(kResultFile, to_indented_json(document));
    outcome_.status = name_of(result_.status);
    outcome_.value = result_.value;
    outcome_.lower_bound = result_.lower_bound;
    outcome_.upper_bound = result_.upper_bound;
    outcome_.seconds = result_.seconds;
  }

  /// From the file, as a reader of the result would.
  void verify_result() const {
    const Verdict verdict = verify(read_result(folder_ / kResultFile), problem_.game);
    if (!verdict.faults.empty()) {
      throw InputError(verdict.faults);
    }
  }

  void evaluate_strategy() {
    const Instance& game = problem_.game;
    const UserStrategy strategy = strategy_to_evaluate(game, description_);
    for (const std::string& note : notes_on(strategy)) {
      print_diagnostic(note + "\n");
    }
    const Evaluation evaluation = evaluate(game, strategy, result_, problem_.options.tolerance);
    write(kEvaluationFile,
          to_indented_json(evaluation_document(game, strategy, evaluation, result_)));
    outcome_.figures.set("guarantee", evaluation.guarantee);
    outcome_.figures.set("best_response_payoff", evaluation.reply_payoff);
    outcome_.figures.set("exploitability", evaluation.exploitability);
    outcome_.figures.set("rows", strategy.mixture.size());
    outcome_.figures.set("skipped", strategy.skipped.size());
  }

  void sample() {
    for (const int player : {0, 1}) {
      std::string table;
      Sampler(problem_.game, player, read_strategy(problem_.game, result_, player))
          .draw(config()["sample"]["count"].integer(), config()["seed"].integer(),
                [&](std::string_view piece) { return !table.append(piece).empty(); });
      write(fmt::format("sample_{}.csv", player + 1), table);
    }
  }

  std::filesystem::path folder_;
  Value description_;
  Problem problem_;
  Outcome& outcome_;
  Result result_;
};

}  // namespace

Outcome run_job(const std::filesystem::path& folder, const Catalog& catalog, int most_threads,
                const SolveFunction& solve) {
  Outcome outcome;
  outcome.status = kJobDone;
  std::string stage = "setting up";
  try {
    const Value description = read_stored(folder / kJobFile);
    Steps steps(folder, description, restore(description, catalog, most_threads), outcome);
    for (const std::string& step : description["config"]["steps"].texts()) {
      if (outcome.status == name_of(Status::kInterrupted)) {
        break;
      }
      stage = step;
      steps.run(step, solve);
    }
  } catch (const OutputError&) {
    throw;
  } catch (const std::exception& error) {
    const bool exhausted = dynamic_cast<const std::bad_alloc*>(&error) != nullptr;
    const std::string message = stage + ": " + (exhausted ? "out of memory" : error.what());
    print_diagnostic(message + "\n");
    outcome.status = kJobFailed;
    outcome.reason = message.substr(0, message.find('\n'));
    outcome.value = outcome.lower_bound = outcome.upper_bound = std::nullopt;
  }
  outcome.peak_bytes = static_cast<double>(own_peak_bytes());
  return outcome;
}

}  // namespace duelfield
