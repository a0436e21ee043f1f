// The playground's examples and their guides, from the tutorial, the case studies and the standard library.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import MarkdownIt from 'markdown-it';

const SCRATCH = `% Write Twelf here. The text stays in this browser.
% The standard library is at hand:

%read "totalf/nat.elf".

two : nat = s (s z).
`;

const markdown = new MarkdownIt();
const { escapeHtml } = markdown.utils;

/** `addressOf` gives the playground's address for a link. A link to a file that the site lacks becomes plain text. */
function guideOf(text, addressOf = () => undefined) {
  const tokens = markdown.parse(text, {});
  let isHidden = false;
  for (const token of tokens.flatMap(({ children }) => children ?? [])) {
    if (token.type === 'link_open') {
      const href = token.attrGet('href');
      const address = /^https?:/.test(href) ? href : addressOf(href);
      isHidden = address === undefined;
      token.attrSet('href', address ?? '');
    }
    if (token.type.startsWith('link_')) token.hidden = isHidden;
  }
  return markdown.renderer.render(tokens, markdown.options, {});
}

const read = (...path) => readFileSync(join(...path), 'utf8').replace(/\r\n?/g, '\n');
const filesOf = (folder, names) => names.map((name) => ({ name, text: read(folder, name) }));
const sourcesIn = (folder) =>
  readdirSync(folder)
    .filter((name) => /\.(elf|cfg)$/.test(name))
    .sort();

/** A step is a `##` section that links to a file, with the sections after it that link to no new one. */
function tutorial(docs) {
  const steps = [];
  let opening = '';
  for (const section of read(docs, 'tutorial.md').split(/^(?=## )/m)) {
    const linked = Array.from(section.matchAll(/\]\(tutorial\/([^)]+)\.elf\)/g), (match) => match[1]);
    const stem = section.startsWith('## ') && linked.find((one) => !steps.some((step) => step.stem === one));
    if (stem) steps.push({ stem, title: /^## (.*)/.exec(section)[1].replaceAll('`', ''), text: section });
    else if (steps.length > 0) steps.at(-1).text += section;
    else opening += section;
  }
  steps[0].text = opening + steps[0].text;
  const addressOf = (href) =>
    steps.filter(({ stem }) => href === `tutorial/${stem}.elf`).map(({ stem }) => `#tutorial/${stem}`)[0];
  const link = (step, rel, label) =>
    step ? `<a rel="${rel}" href="#tutorial/${escapeHtml(step.stem)}">${label}: ${escapeHtml(step.title)}</a>` : '';
  return steps.map(({ stem, title, text }, index) => {
    const links = link(steps[index - 1], 'prev', 'Back') + link(steps[index + 1], 'next', 'Next');
    return {
      id: `tutorial/${stem}`,
      group: 'Tutorial',
      title,
      files: filesOf(join(docs, 'tutorial'), [`${stem}.elf`]),
      guide: `${guideOf(text, addressOf)}<nav class="steps" aria-label="Steps">${links}</nav>`,
    };
  });
}

function caseStudy(folder, name) {
  const readme = read(folder, 'README.md');
  const listed = read(folder, 'sources.cfg').split('\n').filter(Boolean);
  return {
    id: `case-studies/${name}`,
    group: 'Case studies',
    title: /^# ([^:\n]*)/.exec(readme)[1],
    files: filesOf(folder, [...new Set([...listed, 'sources.cfg', ...sourcesIn(folder)])]),
    guide: guideOf(readme),
  };
}

/** As `src/apps/playground/content.ts` describes it. */
export function contentOf(root) {
  const studies = join(root, 'case-studies');
  const library = filesOf(join(root, 'library'), [...new Set(['nat.elf', ...sourcesIn(join(root, 'library'))])]);
  const examples = [
    ...tutorial(join(root, 'docs')),
    ...readdirSync(studies)
      .sort()
      .map((name) => caseStudy(join(studies, name), name)),
    { id: 'scratch', group: 'More', title: 'Your own text', files: [{ name: 'main.elf', text: SCRATCH }] },
  ];
  return { examples, library };
}
