import { ClassType } from '../core/class-type.js';
import { suggest, type WarningHandler } from '../errors.js';
import { detectDialect } from './dialects.js';
import { parseDocument } from './document.js';
import type { Draft } from './draft.js';
import { Ids } from './ids.js';
import { fillDraft, type WrittenObject } from './members.js';
import type { Sources } from './sources.js';
import { complain, Tag } from './tag.js';
import { isTransformOperation } from './transform.js';
import type { Variables } from './variables.js';

/** Walks the tags of a scene and its includes, in the order written. */
export class SceneReader {
  private readonly ids = new Ids();
  private readonly objects: WrittenObject[] = [];

  /** The tags that are neither an object nor a value. */
  private readonly directives = new Map<string, (tag: Tag, parent: WrittenObject) => void>([
    ['ref', (tag, parent) => this.readReference(tag, parent)],
    ['alias', (tag) => this.readAlias(tag)],
    ['default', (tag) => this.readDefault(tag)],
    ['include', (tag, parent) => this.readInclude(tag, parent)],
    ['path', (tag) => this.readPath(tag)],
  ]);

  constructor(
    private readonly sources: Sources,
    private readonly variables: Variables,
    private readonly warn: WarningHandler,
  ) {}

  readScene(text: string, file: string): Draft {
    const root = this.openFile(text, file);
    if (root.name !== 'scene') root.fail(`The root tag must be <scene>, not <${root.name}>.`);
    const scene = this.readObject(root, ClassType.Scene, 'scene');

    // A reference may come before its target, so objects are completed only now.
    this.ids.checkAliases();
    for (const object of this.objects) fillDraft(object, this.ids);
    return scene;
  }

  private openFile(text: string, file: string): Tag {
    const { root, strayText } = parseDocument(text, file);
    const context = { dialect: detectDialect(root), variables: this.variables, warn: this.warn };
    for (const slip of strayText) complain(context, slip);
    // The version has done its work, and only a root tag may have one.
    const attributes = new Map([...root.attributes].filter(([name]) => name !== 'version'));
    const tag = new Tag({ ...root, attributes }, context);
    if (tag.name === 'scene') tag.expect('id');
    return tag;
  }

  private readObject(tag: Tag, classType: ClassType, type: string): Draft {
    const { context, position } = tag;
    const id = tag.optional('id');
    const unknownProperties = context.dialect.slips;
    const draft: Draft = { classType, type, id, properties: new Map(), children: [], unknownProperties, position };
    if (id) this.ids.declare(id, draft, position);
    const object: WrittenObject = { draft, context, members: [] };
    this.objects.push(object);
    for (const child of tag.children) this.readMember(child, object);
    return draft;
  }

  private readMember(tag: Tag, parent: WrittenObject): void {
    const { context, position } = tag;
    const classType = context.dialect.objectTags.get(tag.name);
    const readValue = context.dialect.valueTags.get(tag.name);
    if (classType) {
      tag.expect('type', 'id', 'name');
      const type = context.dialect.typeName(tag.required('type'));
      parent.members.push({ name: nameIn(parent, tag), target: this.readObject(tag, classType, type), position });
    } else if (readValue) {
      const value = readValue(tag, parent.draft.classType);
      const name = nameIn(parent, tag) ?? tag.fail(`<${tag.name}> needs a name.`);
      parent.members.push({ name, position, ...value });
    } else {
      const readDirective = this.directives.get(tag.name) ?? tag.fail(this.explainUnknown(tag));
      readDirective(tag, parent);
    }
  }

  private readReference(tag: Tag, parent: WrittenObject): void {
    tag.expectLeaf('id', 'name');
    parent.members.push({ name: nameIn(parent, tag), target: tag.required('id'), position: tag.position });
  }

  private readAlias(tag: Tag): void {
    tag.expectLeaf('id', 'as');
    this.ids.declare(tag.required('as'), tag.required('id'), tag.position);
  }

  private readDefault(tag: Tag): void {
    tag.expectLeaf('name', 'value');
    this.variables.setDefault(tag.required('name'), tag.required('value'), tag.position);
  }

  private readPath(tag: Tag): void {
    tag.expectLeaf('value');
    this.sources.addSearchPath(tag.required('value'), tag.position);
  }

  /** An included <scene> gives up its contents. Any other root is itself the one thing included. */
  private readInclude(tag: Tag, parent: WrittenObject): void {
    tag.expectLeaf('filename');
    this.sources.include(tag.required('filename'), tag.position, (text, file) => {
      const root = this.openFile(text, file);
      for (const member of root.name === 'scene' ? root.children : [root]) this.readMember(member, parent);
    });
  }

  private explainUnknown({ name, context: { dialect } }: Tag): string {
    const remedy = dialect.refusedTags.get(name);
    if (remedy) return `<${name}> is not supported. ${remedy}`;
    if (isTransformOperation(name)) return `<${name}> must stand inside a <transform>.`;
    if (name === 'scene') return '<scene> can only be the root tag.';
    const known = [...dialect.objectTags.keys(), ...dialect.valueTags.keys(), ...this.directives.keys()];
    return `Unknown tag <${name}>.${suggest(name, known)}`;
  }
}

/** The parameter of its parent that a tag fills, if it names one. */
function nameIn(parent: WrittenObject, tag: Tag): string | undefined {
  const written = tag.optional('name');
  return written ? tag.context.dialect.parameterName(written, parent.draft.type) : undefined;
}
