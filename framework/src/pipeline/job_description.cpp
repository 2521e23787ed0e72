#include "pipeline/job_description.hpp"

#include <algorithm>

#include "analysis/nfg_export.hpp"
#include "base/json.hpp"
#include "base/names.hpp"
#include "documents/generators.hpp"
#include "documents/section.hpp"
#include "formats/document.hpp"
#include "pipeline/digest.hpp"
#include "pipeline/store.hpp"
#include "solver/solve.hpp"

namespace duelfield {
namespace {

/// A job holds its sample in memory. The `sample` command streams, and has no such limit.
constexpr double kMaximumDraws = 1'000'000;
constexpr double kMaximumRepetitions = 10'000;

Value section_of(const Config& config, const char* key, const std::vector<Parameter>& parameters) {
  return read_section(key, config.document.contains(key) ? config.document[key] : Value(),
                      parameters);
}

Value read_evaluate(const Config& config) {
  const Value settings = section_of(
      config, "evaluate",
      {Parameter::text("strategies", "A table of strategies."),
       Parameter::text("action", "One of the game's named actions."),
       Parameter::integer("player", "Whose they are.").at_least(1).at_most(2).by_default("1"),
       Parameter::boolean("skip_invalid", "Skips invalid rows.").by_default("false")});
  if (settings.contains("strategies") == settings.contains("action")) {
    throw InputError("evaluate", "this step needs either `strategies: FILE` or `action: NAME`");
  }
  return settings;
}

Value read_sample(const Config& config) {
  return section_of(config, "sample",
                    {Parameter::integer("count", "Draws for each player.")
                         .at_least(1)
                         .at_most(kMaximumDraws)
                         .by_default("100")});
}

Value read_benchmark(const Config& config) {
  return section_of(config, "benchmark",
                    {Parameter::text("methods", "What is timed.").list(1).by_default("[\"auto\"]"),
                     Parameter::integer("repetitions", "Timings of each.")
                         .at_least(1)
                         .at_most(kMaximumRepetitions)
                         .by_default("3")});
}

void check_methods(const Problem& problem, const std::vector<std::string>& methods) {
  for (const std::string& name : methods) {
    Options options = problem.options;
    if (!method_named(name)) {
      throw InputError("benchmark.methods", unknown_name("method", name, method_names()));
    }
    if (std::ranges::count(methods, name) > 1) {
      throw InputError("benchmark.methods", "lists " + name + " twice");
    }
    options.method = *method_named(name);
    try {
      check_options(problem.game, options);
    } catch (const InputError& error) {
      throw InputError("benchmark.methods", error.faults().front().message);
    }
  }
}

/// Runs `check`, and puts what it objects to under `key`.
template <class Check>
void check_under(const char* key, const Check& check) {
  try {
    check();
  } catch (const InputError& error) {
    Faults faults;
    for (const Fault& fault : error.faults()) {
      faults.add(key, InputError(fault.key, fault.message).what());
    }
    faults.throw_if_any();
  }
}

/// The part of a config that needs no game to be checked.
Value read_step_settings(const Study& study, const Config& config, std::vector<Fault>& faults) {
  std::vector<std::string> steps = study.steps;
  std::erase(steps, "report");  // It is the study's step, and adding it must not rerun the jobs.
  Value settings = Value::map({{"steps", steps}});
  for (const auto& step : {std::pair{"evaluate", &read_evaluate}, std::pair{"sample", &read_sample},
                           std::pair{"benchmark", &read_benchmark}}) {
    if (study.has_step(step.first)) {
      collect_faults(faults, [&] { settings.append(step.first, step.second(config)); });
    }
  }
  collect_faults(faults, [&] { read_limits(config.document); });
  // Limits change no result, so they tell jobs apart only where they are what is being studied.
  if (std::ranges::any_of(study.sweep.keys(),
                          [](auto& key) { return key.starts_with("limits"); })) {
    settings.append("limits", config.document["limits"]);
  }
  return settings;
}

}  // namespace

JobDescriber::JobDescriber(const Study& study, const Catalog& catalog, std::string program_digest)
    : study_(study), catalog_(catalog), program_digest_(std::move(program_digest)) {}

Value JobDescriber::describe(std::size_t job) {
  const Config config = study_.job_config(job);
  std::vector<Fault> unlocated;
  Value settings = read_step_settings(study_, config, unlocated);
  std::vector<Fault> faults = unlocated.empty() ? unlocated : locate(config, unlocated).faults();
  std::optional<Problem> problem;
  collect_faults(faults, [&] { problem = read_problem(config, catalog_); });
  if (!faults.empty()) {
    throw InputError(std::move(faults));
  }

  Value description =
      Value::map({{"format", kRunFormat}, {"id", ""}, {"name", study_.job_name(job)}});
  description.append("limits",
                     config.document.contains("limits") ? config.document["limits"] : Value());
  if (const Value* file = find_at(settings, "evaluate.strategies")) {
    const std::filesystem::path path = std::filesystem::absolute(config.folder / file->text());
    description.append("strategies", path.string());
    set_at(settings, "evaluate.strategies", file_digest(path));
  }
  settings.append("seed", read_seed(config.document));
  settings.append("solver", options_section(problem->options));
  settings.append("game", problem->spec.section());
  std::string& plugin = plugin_digests_[problem->game.name()];
  if (plugin.empty()) {
    plugin = file_digest(problem->spec.plugin.library);
  }
  description.append("builds", Value::map({{"program", program_digest_}, {"plugin", plugin}}));
  description.append("config", settings);
  description.set("id", digest(to_json(settings) + program_digest_ + plugin));

  if (study_.has_step("benchmark")) {
    collect_faults(faults,
                   [&] { check_methods(*problem, settings["benchmark"]["methods"].texts()); });
  }
  if (study_.has_step("evaluate")) {
    collect_faults(faults, [&] {
      check_under("evaluate", [&] { strategy_to_evaluate(problem->game, description); });
    });
  }
  if (study_.has_step("export")) {
    collect_faults(faults,
                   [&] { check_under("game", [&] { require_exportable(problem->game); }); });
  }
  if (!faults.empty()) {
    throw locate(config, faults);
  }
  return description;
}

UserStrategy strategy_to_evaluate(const Instance& game, const Value& description) {
  const Value& settings = description["config"]["evaluate"];
  const int player = static_cast<int>(settings["player"].integer()) - 1;
  if (settings.contains("action")) {
    return named_strategy(game, player, settings["action"].text());
  }
  const std::string path = description["strategies"].text();
  const Table table = read_table(path);
  if (file_digest(path) != settings["strategies"].text()) {
    throw InputError(path, "has changed since the run began; repeat the command");
  }
  return read_user_strategy(game, player, table, settings["skip_invalid"].boolean());
}

}  // namespace duelfield
