import type { NodePath, Scope } from "@babel/traverse";
import * as t from "@babel/types";
import { PACKAGE } from "../annotation-names.js";
import { checkAnnotation } from "../check/annotation.js";
import { CompileError, type Placed } from "../compile-error.js";
import type { Job } from "../weave.js";
import { isWrapper, type Annotation } from "./annotation.js";
import { CommentReader } from "./comments.js";
import { DecoratorReader } from "./decorators.js";
import { bareParameter, boundNames } from "./parameters.js";
import { rulesFor } from "./rules.js";
import { classOf, describeTarget, holderOf, type AnnotatedTarget } from "./target.js";
import { isWovenCall } from "./woven.js";

export interface Reading {
  /** Inner functions before those that hold them. */
  targets: AnnotatedTarget[];
  /** Whether the source has any annotation, even one that weaves nothing. */
  annotated: boolean;
  /** Takes the annotations out of the source. */
  erase(): void;
}

/** Finds each function that a decorator, a comment or a rule reaches. It changes nothing. */
export function readFile(job: Job): Reading {
  const { file, options } = job;
  const decorators = new DecoratorReader(job);
  const comments = new CommentReader(file.ast, options.names);
  let rules = definesHouseLogger(job) ? [] : rulesFor(options, job.filename, job.root);
  const functions: NodePath<t.Function>[] = [];
  const classes: NodePath<t.Class>[] = [];
  const ours: [t.Decorator, Annotation, t.Node][] = [];
  file.path.traverse({
    Function: { exit: (path) => void functions.push(path) },
    Class: (path) => void classes.push(path),
    Decorator(path) {
      const annotation = decorators.recognise(path.node, path.scope);
      if (!annotation) return;
      ours.push([path.node, annotation, path.parent]);
      path.skip(); // a function among its options is no target
    },
    CallExpression(path) {
      if (rules.length && isWovenCall(path)) rules = [];
    },
  });
  decorators.rejectOtherUses(file.path);

  const annotationsOn = (path: NodePath, scope: Scope): Annotation[] => {
    const holder = holderOf(path).node;
    const found = "decorators" in holder ? decorators.take(holder, scope) : [];
    if (comments.found) found.push(...comments.take(commentsBefore(path), scope));
    for (const annotation of found) {
      if (annotation.name === "LogValue") throw misplaced(annotation, holder);
      checkAnnotation(annotation, options);
    }
    return found.sort((a, b) => (a.loc?.start.index ?? 0) - (b.loc?.start.index ?? 0));
  };
  const markedParameters = (path: NodePath<t.Function>, scope: Scope): AnnotatedTarget["marked"] =>
    path.node.params.flatMap((parameter) => {
      const bare = bareParameter(parameter);
      const parts = new Set<t.Node>([parameter, bare, t.isAssignmentPattern(bare) ? bare.left : bare]);
      const found = [...parts].flatMap((part) => [
        ...("decorators" in part ? decorators.take(part, scope) : []),
        ...comments.take(part.leadingComments, scope),
      ]);
      return found.flatMap((annotation) => {
        if (annotation.name !== "LogValue") throw misplaced(annotation, parameter);
        checkAnnotation(annotation, options);
        return boundNames([bare]).map(({ name }): [string, Annotation] => [name, annotation]);
      });
    });

  const onClasses = new Map(classes.map((path) => [path.node, annotationsOn(path, outerScope(path))]));
  const targets = functions.flatMap((path): AnnotatedTarget | [] => {
    const scope = outerScope(path);
    const own = annotationsOn(path, scope);
    const marked = markedParameters(path, scope);
    const owningClass = classOf(holderOf(path));
    const fromClass = (owningClass && onClasses.get(owningClass.node)) ?? [];
    // A function with no place was made by another plugin.
    if (!own.length && !marked.length && !fromClass.length && !(rules.length && path.node.loc)) return [];
    const target = describeTarget(path, file.code);
    const fromRules = rules.filter((rule) => rule.covers(target)).map((rule) => rule.annotation);
    return { target, own, marked, fromClass, fromRules };
  });

  for (const [decorator, annotation, owner] of ours)
    if (!decorators.isTaken(decorator)) throw misplaced(annotation, owner);
  const stray = comments.stray();
  if (stray) throw misplaced(stray.annotation, stray.before);
  return {
    targets,
    annotated: decorators.found || comments.found,
    erase() {
      comments.erase();
      decorators.erase();
    },
  };
}

function outerScope(path: NodePath): Scope {
  return (path.parentPath ?? path).scope;
}

/** The module that the `runtime` option names cannot log through itself. */
function definesHouseLogger({ file, options }: Job): boolean {
  const binding = file.path.scope.getBinding("getLogger");
  return options.runtime !== PACKAGE && !!binding && binding.kind !== "module";
}

/** The comments before a function or a class, before the declaration that holds it, and among its decorators. */
function commentsBefore(path: NodePath): t.Comment[] {
  const found: (t.Comment[] | null | undefined)[] = [];
  for (let inner: NodePath | null = path; inner; inner = isDeclaredBy(inner) ? inner.parentPath : null) {
    const { node } = inner;
    found.push(node.leadingComments);
    for (const decorator of ("decorators" in node && node.decorators) || [])
      found.push(decorator.leadingComments, decorator.trailingComments);
    if ("key" in node) found.push(node.key.leadingComments);
  }
  return found.flatMap((comments) => comments ?? []);
}

/** Whether a comment before the parent is about this node. */
function isDeclaredBy({ parent, key }: NodePath): boolean {
  if (t.isVariableDeclaration(parent)) return key === 0;
  if (t.isProperty(parent)) return key === "value";
  if (t.isAssignmentExpression(parent)) return key === "right";
  if (t.isVariableDeclarator(parent)) return key === "init";
  return (
    t.isExportDeclaration(parent) || t.isExpressionStatement(parent) || t.isReturnStatement(parent) || isWrapper(parent)
  );
}

function misplaced(annotation: Placed & { name: string }, node: t.Node | undefined): CompileError {
  const name = `@${annotation.name}`;
  const declared = t.isExportNamedDeclaration(node) || t.isExportDefaultDeclaration(node) ? node.declaration : node;
  if (annotation.name === "LogValue") {
    return new CompileError(
      annotation,
      `${name} is not on a parameter of a function with a body.`,
      "Put it right before the parameter to log.",
    );
  }
  if (t.isTSDeclareMethod(declared) && declared.abstract) {
    return new CompileError(
      annotation,
      `${name} is on an abstract method, which has no body to weave.`,
      "Annotate the methods that implement it.",
    );
  }
  if (t.isTSDeclareMethod(declared) || t.isTSDeclareFunction(declared) || t.isTSMethodSignature(declared)) {
    return new CompileError(
      annotation,
      `${name} is on a signature, such as an overload, which has no body to weave.`,
      "Move it to the implementation.",
    );
  }
  return new CompileError(
    annotation,
    `${name} is on something that is not a function.`,
    "Put it right before a function, a method or a class. For a function that is passed to a call, put it inside the call.",
  );
}
