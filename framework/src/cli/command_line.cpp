#include "cli/command_line.hpp"

#include <fmt/format.h>

#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>

#include "base/names.hpp"

namespace duelfield {
namespace {

namespace po = boost::program_options;
using Given = std::map<std::string, std::vector<std::string>>;

std::vector<po::option> split_words(const std::vector<Option>& options,
                                    const std::vector<std::string>& words) {
  po::options_description declared;
  std::vector<std::string> flags;
  for (const Option& option : options) {
    const std::string names = option.letter != 0 ? option.name + ',' + option.letter : option.name;
    declared.add_options()(names.c_str(), new po::untyped_value(option.value.empty()), "");
    flags.push_back("--" + option.name);
  }
  try {
    // Abbreviations would break as soon as a new option shared their start.
    constexpr int kStyle =
        po::command_line_style::unix_style ^ po::command_line_style::allow_guessing;
    return po::command_line_parser(words).options(declared).style(kStyle).run().options;
  } catch (const po::unknown_option& error) {
    const std::string typed = error.get_option_name();
    throw InputError(unknown_name("option", typed.substr(0, typed.find('=')), flags));
  } catch (const po::error& error) {
    throw InputError(error.what());
  }
}

void assign_positionals(const Command& command, const std::vector<std::string>& words,
                        Given& given) {
  auto word = words.begin();
  for (const Positional& positional : command.positionals) {
    if (word == words.end() && positional.count == Positional::Count::kOne) {
      throw InputError(positional.name + " is missing");
    }
    if (word != words.end()) {
      const auto last = positional.count == Positional::Count::kAny ? words.end() : word + 1;
      given[positional.name].assign(word, last);
      word = last;
    }
  }
  if (word != words.end()) {
    throw InputError(fmt::format("unexpected argument '{}'", *word));
  }
}

}  // namespace

Arguments parse_arguments(const Command& command, const std::vector<std::string>& words) {
  std::vector<Option> options = command.options;
  options.insert(options.end(), common_options().begin(), common_options().end());
  Given given;
  std::vector<std::string> positionals;
  for (const po::option& word : split_words(options, words)) {
    (word.position_key >= 0 ? positionals : given[word.string_key])
        .push_back(word.value.empty() ? "" : word.value.front());
  }
  if (given.contains("help")) {
    return Arguments(std::move(given));
  }
  for (const Option& option : options) {
    const auto found = given.find(option.name);
    if (found == given.end() && option.required) {
      throw InputError(fmt::format("--{} {} is missing", option.name, option.value));
    }
    if (found == given.end() || option.value.empty()) {
      continue;
    }
    if (found->second.size() > 1 && !option.repeatable) {
      throw InputError(fmt::format("--{} is given more than once", option.name));
    }
    // The parser takes whatever follows for the value, even the next option.
    if (found->second.front().starts_with("--")) {
      throw InputError(fmt::format("--{} needs its {}", option.name, option.value));
    }
  }
  assign_positionals(command, positionals, given);
  return Arguments(std::move(given));
}

}  // namespace duelfield
