import { checkThreshold, isThreshold, type Threshold } from "./level.js";
import { namePattern } from "./pattern.js";
import { warnOnce } from "./warning.js";

/** A threshold for the loggers and methods that a pattern names. In a list, the first rule that matches decides. */
export type LevelRule = [pattern: string, matcher: RegExp, threshold: Threshold];

/** Rules from thresholds by pattern: the pattern that spells out most comes first, and of equals the later. */
export function levelRules(levels: Record<string, unknown>, flags?: string): LevelRule[] {
  const spelt = ([pattern]: LevelRule): number => pattern.replace(/\*/g, "").length;
  return Object.entries(levels)
    .map(([pattern, threshold]): LevelRule => [pattern, namePattern(pattern, flags), checkThreshold(threshold)])
    .sort((a, b) => spelt(a) - spelt(b))
    .reverse();
}

/** The rules in a `LOG_WEAVER` value such as `info,Order*=debug`, in any letter case. Parts that make no sense are left out. */
export function parseLevelRules(text: string): LevelRule[] {
  const levels: Record<string, Threshold> = {};
  for (const part of text.toLowerCase().split(",")) {
    const [, pattern = "*", word] = /^(?:([^=]+?)\s*=)?\s*(.*)/s.exec(part.trim()) as RegExpExecArray;
    if (isThreshold(word)) levels[pattern] = word;
    else if (part.trim()) warnOnce(`bad level in LOG_WEAVER=${JSON.stringify(text)}. Write it like info,Order*=debug`);
  }
  return levelRules(levels, "i");
}
