import type { Scope } from "@babel/traverse";
import * as t from "@babel/types";
import type { Annotation } from "./annotation.js";
import { parseComment, withoutAnnotations, type Written } from "./comment-text.js";

/** Hands the annotations in a file's comments to the nodes that they stand before. */
export class CommentReader {
  readonly #ast: t.File;
  /** By the comment's offset, because an AST that was cloned has several copies of each comment. */
  readonly #written = new Map<number | undefined, { value: string; annotations: Written[] }>();
  readonly #waiting: Set<number | undefined>;

  constructor(ast: t.File, names: readonly string[]) {
    this.#ast = ast;
    for (const comment of ast.comments ?? []) {
      const annotations = parseComment(comment, names);
      if (annotations.length) this.#written.set(comment.start, { value: comment.value, annotations });
    }
    this.#waiting = new Set(this.#written.keys());
  }

  get found(): boolean {
    return this.#written.size > 0;
  }

  take(comments: readonly t.Comment[] | null | undefined, scope: Scope): Annotation[] {
    if (!comments) return [];
    return comments
      .flatMap(({ start }) => (this.#waiting.delete(start) ? (this.#written.get(start)?.annotations ?? []) : []))
      .map(({ name, args, loc }) => ({ name, args, loc, scope }));
  }

  /** The first annotation that nothing took, with the node that it stands before. */
  stray(): { annotation: Written; before: t.Node | undefined } | undefined {
    const [offset] = this.#waiting;
    const annotation = this.#waiting.size ? this.#written.get(offset)?.annotations[0] : undefined;
    if (!annotation) return undefined;
    let before: t.Node | undefined;
    t.traverseFast(this.#ast.program, (node) => {
      if (node.leadingComments?.some(({ start }) => start === offset)) before ??= node;
    });
    return { annotation, before };
  }

  /** Takes the annotations out of the comments, so that the output is not woven again. */
  erase(): void {
    if (!this.found) return;
    const remains = new Map<number | undefined, string>();
    for (const [start, { value, annotations }] of this.#written)
      remains.set(start, withoutAnnotations(value, annotations));
    const clean = <C extends t.Comment>(comments: C[]): C[] =>
      comments.filter((comment) => {
        const value = remains.get(comment.start);
        if (value === undefined) return true;
        comment.value = value;
        return /[^\s*/]/.test(value);
      });
    t.traverseFast(this.#ast.program, (node) => {
      for (const key of t.COMMENT_KEYS) if (node[key]) node[key] = clean(node[key]);
    });
    this.#ast.comments &&= clean(this.#ast.comments);
  }
}
