// A job's description, job.json, is all that its process needs:
//
//   format, id, name, limits     where the job stands in this run
//   config                       game, solver, seed, steps, and each step's section, all resolved
//   builds                       digests of the program and of the plugin
//   strategies                   the path of evaluate's table, whose digest is in `config`
//
// The id is the digest of `config` and `builds`. Data files are read into the game, so their
// contents count and their paths do not.
#pragma once

#include <cstddef>
#include <map>
#include <string>

#include "analysis/evaluate.hpp"
#include "catalog/catalog.hpp"
#include "pipeline/study.hpp"

namespace duelfield {

class JobDescriber {
 public:
  JobDescriber(const Study& study, const Catalog& catalog, std::string program_digest);

  /// Checks everything that the job's steps will be given. It runs the plugin's code. Throws one
  /// InputError with every fault, located.
  Value describe(std::size_t job);

 private:
  const Study& study_;
  const Catalog& catalog_;
  std::string program_digest_;
  std::map<std::string, std::string> plugin_digests_;
};

/// The strategy that a description's evaluate step scores. Throws InputError.
UserStrategy strategy_to_evaluate(const Instance& game, const Value& description);

}  // namespace duelfield
