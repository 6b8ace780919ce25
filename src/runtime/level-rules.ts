import { checkThreshold, isThreshold, type Threshold } from "./level.js";
import { namePattern } from "./pattern.js";
import { warnOnce } from "./warning.js";

/** A threshold for the loggers and methods that a pattern names. In a list, the first rule that matches decides. */
export interface LevelRule {
  pattern: string;
  matcher: RegExp;
  threshold: Threshold;
}

export function levelRule(pattern: string, threshold: unknown): LevelRule {
  return { pattern, matcher: namePattern(pattern, "i"), threshold: checkThreshold(threshold) };
}

/** Rules from `[pattern, threshold]` pairs: the pattern that spells out most comes first, and of equals the later. */
export function levelRules(pairs: [string, unknown][]): LevelRule[] {
  const spelt = (rule: LevelRule): number => rule.pattern.replace(/\*/g, "").length;
  return pairs
    .map((pair) => levelRule(...pair))
    .reverse()
    .sort((a, b) => spelt(b) - spelt(a));
}

/** The rules in a `LOG_WEAVER` value such as `info,Order*=debug`. Parts that make no sense are left out. */
export function parseLevelRules(text: string): LevelRule[] {
  const pairs: [string, Threshold][] = [];
  for (const part of text.split(",")) {
    const [word, pattern = "*", extra] = part.split("=").map(trim).reverse();
    const threshold = word?.toLowerCase();
    if (isThreshold(threshold) && pattern && extra === undefined) pairs.push([pattern, threshold]);
    else if (trim(part))
      warnOnce(`cannot read all of LOG_WEAVER=${JSON.stringify(text)}. Write it like "info,Order*=debug".`);
  }
  return levelRules(pairs);
}

function trim(text: string): string {
  return text.trim();
}
