/** Changes to the structure of a certificate. They assume nothing of its shape, since they are applied in series. */

/** Marks a key or value that is written as it stands, to say what `JSON.stringify` cannot. */
const RAW = '@raw@';
const ODD = [
  ...['-0', '-1', '0.5', '1.0', '1e0', '1e400', '255', '256', '2147483647', '2147483648', '4294967296'],
  ...['9007199254740993', 'null', 'true', 'false', '[]', '{}', '[[]]', "'0'", "''", "{'length':1,'0':0}"],
].map((text) => RAW + text);
const INHERITED = ['__proto__', 'constructor', 'toString', 'valueOf', 'length'];
const KEYS = [
  ...[
    'block',
    'blockVariable',
    'tree',
    'open',
    'cotype',
    'body',
    'variables',
    'tuple',
    'parts',
    'rule',
    'kind',
    'by',
    'index',
  ],
  ...['term', 'type', 'value', 'owner', 'args', 'strict', 'group', 'depth', 'domains', 'status', 'objection'],
  ...INHERITED,
];
const WORDS = [
  ['total', 'unique'],
  ['<', '<=', '='],
  ['lexicographic', 'simultaneous'],
  ['split', 'unique', 'jump', 'continue', 'equal'],
  ['constant', 'local', 'entry'],
  ['cases', 'assumption'],
  ['outputs', 'derivation'],
];
const NAMES = ['', ' ', 'type', 'void', 'void%0', 'X X X', '\n', '\ud800', '"', ...INHERITED];
const [PI, LAMBDA, CONSTANT, BOUND] = [1, 2, 3, 4];

/** Fields that hold the same sort of thing have one role. */
const ROLES = {
  measure: 'order',
  'parts[]': 'order',
  'reductions[].left': 'order',
  'reductions[].right': 'order',
  type: 'term',
  witness: 'term',
  body: 'term',
  'some[]': 'term',
  'entries[]': 'term',
  'inputs[]': 'term',
};

const isObject = (value) => typeof value === 'object' && value !== null;
const isRecord = (value) => isObject(value) && !Array.isArray(value);
const copy = (value) => (isObject(value) ? JSON.parse(JSON.stringify(value)) : value);

/** The path to every part of `root`, by role. */
function pathsIn(root, rootRole = '') {
  const paths = new Map();
  (function visit(owner, outer, above) {
    const isList = Array.isArray(owner);
    for (const key of isList ? owner.keys() : Object.keys(owner)) {
      const name = isList ? `${outer}[]` : outer === 'reductions[]' ? `${outer}.${key}` : key;
      const role = Object.hasOwn(ROLES, name) ? ROLES[name] : name;
      if (!paths.get(role)?.push({ above, key, role })) paths.set(role, [{ above, key, role }]);
      if (isObject(owner[key])) visit(owner[key], role, [...above, key]);
    }
  })(root, rootRole, []);
  return paths;
}

/** Where `path` leads, unless a change has cut it. */
function follow(root, path) {
  const owner = path?.above.reduce((part, key) => part?.[key], root);
  if (!isObject(owner) || !Object.hasOwn(owner, path.key)) return undefined;
  return { owner, key: path.key, role: path.role, value: owner[path.key] };
}

/** A certificate, prepared to be changed or taken from many times. */
export function stock(text) {
  const file = JSON.parse(text);
  const paths = pathsIn(file);
  return { text, file, paths, roles: [...paths.keys()] };
}

export class Mutator {
  private state;
  private readonly donors;
  private file;
  private parent;

  constructor(seed, donors) {
    this.state = seed;
    this.donors = donors.map((file) => stock(JSON.stringify(file)));
  }

  below(bound) {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    const mixed = Math.imul(this.state ^ (this.state >>> 16), 0x45d9f3b) >>> 0;
    return Math.floor((mixed / 2 ** 32) * bound);
  }

  pick(items) {
    return items[this.below(items.length)];
  }

  /** A text that differs from that of the stock `parent` by one to three changes. */
  mutant(parent) {
    [this.parent, this.file] = [parent, JSON.parse(parent.text)];
    // Only version 1 lets a file with added keys reach the rules, but it has no refutation and no cotype.
    if (!this.file.refutation && !parent.paths.has('cotype')) this.file.version = 1 + this.below(2);
    for (;;) {
      for (let count = this.pick([1, 1, 1, 2, 2, 3]); count > 0; count--) this.pick(this.changes)();
      const text = JSON.stringify(this.file).replace(/"@raw@([^"]*)"/g, (_, raw) => raw.replaceAll("'", '"'));
      if (text !== parent.text) return text;
    }
  }

  /** Roles are equally likely, or the table of terms would draw most changes. */
  private place(test = (_) => true, roles = this.parent.roles) {
    for (let tries = 0; tries < 50; tries++) {
      const place = follow(this.file, this.pick(this.parent.paths.get(this.pick(roles)) ?? []));
      if (place && test(place)) return place;
    }
    return { owner: {}, key: 'none', role: 'none', value: undefined };
  }

  private inRole(...roles) {
    return this.place(undefined, roles);
  }

  private record() {
    return this.place(({ value }) => isRecord(value)).value ?? this.file;
  }

  private list() {
    return this.place(({ value }) => Array.isArray(value));
  }

  private put({ owner, key }, value) {
    owner[key] = value;
  }

  /** The key is written even if the object has it already, or inherits it. */
  private addKey(record, key, value) {
    record[key in record && !key.includes(RAW) ? `${RAW}'${key}'` : key] = value;
  }

  private listNamed(key) {
    return Array.isArray(this.file[key]) ? this.file[key] : [];
  }

  private addTerm(code) {
    return this.listNamed('terms').push(code) - 1;
  }

  /** A part of another certificate, with the terms that it refers to. */
  private graft(role) {
    let donor = this.pick(this.donors);
    for (let tries = 0; tries < 10 && !donor.paths.has(role); tries++) donor = this.pick(this.donors);
    const { file, paths } = donor;
    const place = follow(file, this.pick(paths.get(role) ?? []));
    if (!place) return this.below(3);
    const imported = (position) => {
      const code = file.terms[position];
      return this.addTerm(code.map((part, at) => (at < (code[0] >= CONSTANT ? 2 : 1) ? part : imported(part))));
    };
    if (role === 'term') return imported(place.value);
    const part = copy(place.value);
    const uses = (isObject(part) && pathsIn(part, role).get('term')) || [];
    for (const use of uses.map((path) => follow(part, path))) this.put(use, imported(use.value));
    return part;
  }

  /** Adds a term that differs from the one at `position` in one node, and leaves that one to its other users. */
  private changedTerm(position) {
    const terms = this.listNamed('terms');
    const code = terms[position];
    if (!Array.isArray(code)) return this.below(terms.length);
    const first = code[0] >= CONSTANT ? 2 : 1;
    const at = first + this.below(code.length - first);
    if (code[at] < position && this.below(3) > 0) return this.addTerm(code.with(at, this.changedTerm(code[at])));
    return this.pick([
      () => this.below(terms.length),
      () => code[at] ?? position,
      () => this.addTerm([BOUND, this.below(4)]),
      () => this.addTerm([LAMBDA, position]),
      () => this.addTerm([PI, this.below(terms.length), position]),
      () => this.addTerm([...code, this.below(terms.length)]),
      () => this.addTerm([code[0], this.below(this.listNamed('constants').length), ...code.slice(2)]),
      () => this.graft('term'),
    ])();
  }

  /** The domains of the type at `position`, and the code of its target. */
  private telescope(position) {
    const code = this.listNamed('terms')[position];
    if (!Array.isArray(code) || code[0] !== PI || !(code[2] < position)) return { domains: [], target: code };
    const { domains, target } = this.telescope(code[2]);
    return { domains: [code[1], ...domains], target };
  }

  /** A term with its type, as the kernel holds them. Arguments have the λs that their types ask for, and any body. */
  private internalTyped(depth) {
    const node = (tag, index, args = [], loose = 0) => ({ tag, index, args, loose, schematic: false });
    const constants = this.listNamed('constants').map((constant, index) => ({
      index,
      ...this.telescope(constant?.type),
    }));
    const objects = constants.filter(({ target }) => target?.[0] === CONSTANT);
    const { index = 0, domains = [], target = [] } = this.pick(objects) ?? {};
    const argument = (domain) => {
      const binders = this.telescope(domain).domains;
      const isBound = binders.length > 0 && this.below(2) === 0;
      const body = isBound ? node(BOUND, 0, [], 1) : this.internalTyped(depth - 1).term;
      return binders.reduce((inner) => node(LAMBDA, -1, [inner]), body);
    };
    const family = this.below(4) > 0 ? target[1] : this.below(constants.length);
    return { term: node(CONSTANT, index, depth > 0 ? domains.map(argument) : []), type: node(CONSTANT, family) };
  }

  /** The fields of one of the values that the kernel makes for itself. */
  private internal() {
    const typed = () => this.internalTyped(1 + this.below(2));
    return this.pick([
      typed,
      typed,
      () => ({ ...typed(), kind: 'object' }),
      () => typed().term,
      () => ({ tag: 5 + this.below(2), args: [], schematic: true, owner: { value: typed().term } }),
      () => ({ left: typed(), right: typed(), strict: true }),
      () => ({ index: this.below(3), group: this.below(3) - 1, domains: [], depth: 1, objection: null }),
      () => ({ status: 'certified', used: [], assumptions: [], fault: null }),
    ])();
  }

  private anyValue() {
    return this.pick([
      () => this.pick(ODD),
      () => this.below(4),
      () => this.internal(),
      () => this.graft(this.place().role),
    ])();
  }

  private nearValue(value) {
    if (typeof value === 'number') return this.pick([value + 1, Math.abs(value - 1), this.below(4), this.below(16)]);
    const words = WORDS.find((choices) => choices.includes(value));
    if (words) return this.pick(words);
    if (typeof value !== 'string' || !/^[-+1]+$/.test(value)) return this.pick(NAMES);
    const at = this.below(value.length + 1);
    return value.slice(0, at) + this.pick(['+', '-', '1', '']) + value.slice(at + 1);
  }

  private readonly changesToKeys = {
    add: () => this.addKey(this.record(), this.pick(KEYS), this.anyValue()),
    addInternals: () => Object.assign(this.record(), this.internal()),
    addInternalsToProof: () => {
      const place = this.inRole('order', 'tree', 'head', 'proof');
      const record = isRecord(place.value) ? place.value : { tuple: 'lexicographic', parts: [place.value] };
      this.put(place, { ...record, ...this.internal() });
    },
    addThoseOfAnother: () => {
      const { value, role } = this.place(({ value }) => isRecord(value));
      if (value) Object.assign(value, { ...this.graft(role), ...(this.below(2) === 0 && value) });
    },
    repeat: () => {
      const { owner, key, role } = this.place(({ owner }) => isRecord(owner));
      this.addKey(owner, key, this.graft(role));
    },
    renameMoveOrDrop: () => {
      const { owner, key, value } = this.place(({ owner }) => isRecord(owner));
      delete owner[key];
      this.pick([
        () => this.addKey(owner, this.pick(KEYS), value),
        () => this.addKey(this.record(), key, copy(value)),
        () => this.addKey(owner, '__proto__', { [key]: value }),
        () => undefined,
      ])();
    },
    replaceByAnything: () => this.put(this.place(), this.anyValue()),
  };

  /** These mostly keep the format, and so reach the rules. */
  private readonly changesToParts = {
    graft: () => {
      const place = this.place();
      this.put(place, this.graft(place.role));
    },
    graftProof: () => {
      const place = this.inRole('tree', 'order', 'proof', 'subproofs[]', 'calls', 'world', 'reductions');
      this.put(place, this.graft(place.role));
    },
    insert: () => {
      const { value = [], role } = this.list();
      value.splice(this.pick([value.length, this.below(value.length)]), 0, this.graft(`${role}[]`));
    },
    remove: () => {
      const { value = [] } = this.list();
      value.splice(this.below(value.length), 1);
    },
    swap: () => {
      const first = this.place();
      const second = this.inRole(first.role);
      const values = [copy(second.value), copy(first.value)];
      [first, second].forEach((place, at) => this.put(place, values[at]));
    },
    hoist: () => {
      const place = this.inRole('tree', 'order');
      const inner = isObject(place.value) && follow(place.value, this.pick(pathsIn(place.value).get(place.role) ?? []));
      if (inner) this.put(place, inner.value);
    },
    wrapOrder: () => {
      const place = this.inRole('order');
      const parts = this.pick([[place.value], [place.value, this.below(3)], [this.below(3), place.value]]);
      this.put(place, { tuple: this.pick(['lexicographic', 'simultaneous']), parts });
    },
    wrapTree: () => {
      const place = this.inRole('tree');
      const [left, right, tree] = [this.below(6), this.below(6), place.value];
      const heads = [...this.listNamed('constants').keys()].map((index) => ({ kind: 'constant', index }));
      heads.push({ kind: 'local', index: 0 }, { kind: 'entry', block: 0, index: this.below(2) });
      const isSmall = JSON.stringify(tree ?? 0).length < 200;
      const branches = heads.filter(() => isSmall && this.below(8) > 0).map((head) => ({ head, tree: copy(tree) }));
      const split = { rule: 'split', variable: left, branches };
      this.put(place, this.below(3) > 0 ? split : { rule: 'unique', theorem: this.below(2), left, right, tree });
    },
    regroup: () => {
      const groups = this.listNamed('groups');
      const at = this.below(groups.length);
      const theorems = groups.slice(at, at + 2).flat();
      groups.splice(at, 2, ...this.pick([[theorems], [theorems.toReversed()], theorems.map((theorem) => [theorem])]));
    },
    addReduction: () => {
      const { value } = this.inRole('reductions');
      const side = () => (this.below(3) > 0 ? this.below(3) : this.graft('order'));
      if (Array.isArray(value)) value.push({ left: side(), relation: this.pick(['<', '<=', '=']), right: side() });
    },
    changeRefutation: () => {
      const place = this.inRole('firstParameter', 'lacks', 'context', 'context[]', 'inputs', 'inputs[]', 'modes');
      this.put(place, this.below(2) === 0 ? this.graft(place.role) : this.nearValue(place.value));
    },
    toggleCotype: () => {
      const { value } = this.inRole('constants[]');
      if (isRecord(value)) value.cotype = value.cotype ? undefined : true;
    },
    toggleBody: () => {
      const { value } = this.inRole('constants[]');
      if (isRecord(value)) value.body = 'body' in value ? undefined : this.changedTerm(this.inRole('term').value);
    },
    addPair: () => this.listNamed('subordination').push([this.below(12), this.below(12)]),
    changeTerm: () => {
      const place = this.inRole('term');
      this.put(place, this.changedTerm(place.value));
    },
    changeClause: () => {
      // The constant changes with the sub-proof, so that it still is the witness.
      const type = this.inRole('subproofs[]').value?.type;
      const changed = this.changedTerm(type);
      for (const path of this.parent.paths.get('term')) {
        const place = follow(this.file, path);
        if (place && place.value === type) this.put(place, changed);
      }
    },
    nudge: () => {
      const place = this.place(({ value }) => typeof value === 'number' || typeof value === 'string');
      this.put(place, this.nearValue(place.value));
    },
  };

  private readonly changes = [this.changesToKeys, this.changesToParts, this.changesToParts].flatMap(Object.values);
}
