/** Draws a dependency graph. An arrow runs from what needs to what is needed. */
import { Graph, layout } from '@dagrejs/dagre';
import { html, svg } from './dom.js';
import type { Status } from './model.js';

export interface GraphNode {
  readonly label: string;
  readonly status: Status;
  readonly link: string;
  /** Positions among the nodes. */
  readonly needs: readonly number[];
  readonly current?: boolean;
}

interface Point {
  readonly x: number;
  readonly y: number;
}

const CHARACTER_WIDTH = 7.3;
const NODE_HEIGHT = 24;
const LONGEST_LABEL = 36;

/** Leaves out each arrow that a longer path implies. What reaches what stays the same, cycles included. */
export function withoutImpliedArrows(nodes: readonly GraphNode[]): GraphNode[] {
  const needs = nodes.map((node) => new Set(node.needs));
  for (const direct of needs) {
    for (const target of [...direct]) {
      direct.delete(target);
      const reached = new Set(direct);
      for (const next of reached) if (needs[next] !== direct) for (const further of needs[next]) reached.add(further);
      if (!reached.has(target)) direct.add(target);
    }
  }
  return nodes.map((node, index) => ({ ...node, needs: [...needs[index]] }));
}

function shortened(label: string): string {
  const characters = [...label];
  return characters.length > LONGEST_LABEL ? `${characters.slice(0, LONGEST_LABEL - 1).join('')}…` : label;
}

/** A curve through `points` that leaves and enters each along the direction of the drawing. */
function curve(points: readonly Point[], across: boolean): string {
  const segments = points.slice(1).map((to, index) => {
    const from = points[index];
    const [x, y] = [(from.x + to.x) / 2, (from.y + to.y) / 2];
    return `C ${across ? `${x} ${from.y} ${x} ${to.y}` : `${from.x} ${y} ${to.x} ${y}`} ${to.x} ${to.y}`;
  });
  return `M ${points[0].x} ${points[0].y} ${segments.join(' ')}`;
}

function laidOut(nodes: readonly GraphNode[], across: boolean): Graph {
  const graph = new Graph();
  graph.setGraph({
    rankdir: across ? 'LR' : 'TB',
    nodesep: 10,
    edgesep: 8,
    ranksep: across ? 56 : 32,
    marginx: 12,
    marginy: 12,
  });
  nodes.forEach(({ label, needs }, index) => {
    graph.setNode(`${index}`, { width: [...shortened(label)].length * CHARACTER_WIDTH + 18, height: NODE_HEIGHT });
    for (const needed of needs) graph.setEdge(`${index}`, `${needed}`, {});
  });
  layout(graph);
  return graph;
}

/** Runs from left to right if that fits `room`, and otherwise whichever way is narrower. */
export function drawGraph(nodes: readonly GraphNode[], room: number): HTMLElement {
  const wide = laidOut(nodes, true);
  const tall = wide.graph().width > room ? laidOut(nodes, false) : wide;
  const graph = tall.graph().width < wide.graph().width ? tall : wide;
  const across = graph === wide;

  /** The middle of the side of a node that faces `other`. */
  function port(name: string, other: Point): Point {
    const { x, y, width, height } = graph.node(name) as Point & { width: number; height: number };
    return across
      ? { x: x + (Math.sign(other.x - x) * width) / 2, y }
      : { x, y: y + (Math.sign(other.y - y) * height) / 2 };
  }

  const arrows = graph.edges().map((edge) => {
    // Every other inner point lies on a rank that the arrow passes; the rest lie between ranks.
    const passes = (graph.edge(edge).points as Point[]).slice(1, -1).filter((_, index) => index % 2 === 1);
    const points = [port(edge.v, graph.node(edge.w)), ...passes, port(edge.w, graph.node(edge.v))];
    return { edge, path: svg('path', { class: 'arrow', d: curve(points, across), 'marker-end': 'url(#head)' }) };
  });
  const boxes = nodes.map(({ label, status, link, current }, index) => {
    const { x, y, width, height } = graph.node(`${index}`);
    const box = svg(
      'a',
      { href: link, class: `node ${status}${current ? ' current' : ''}` },
      svg('title', {}, `${label}: ${status}`),
      svg('rect', { x: x - width / 2, y: y - height / 2, width, height, rx: 5 }),
      svg('text', { x, y }, shortened(label)),
    );
    const own = arrows.filter(({ edge }) => edge.v === `${index}` || edge.w === `${index}`);
    box.addEventListener('mouseenter', () => own.forEach(({ path }) => path.classList.add('lit')));
    box.addEventListener('mouseleave', () => own.forEach(({ path }) => path.classList.remove('lit')));
    return box;
  });
  const marker = { id: 'head', viewBox: '0 0 8 8', refX: 8, refY: 4, markerWidth: 7, markerHeight: 7, orient: 'auto' };
  const head = svg('marker', { ...marker, markerUnits: 'userSpaceOnUse' }, svg('path', { d: 'M0 0 L8 4 L0 8 z' }));
  const { width, height } = graph.graph();
  const drawing = svg(
    'svg',
    { width, height, viewBox: `0 0 ${width} ${height}` },
    head,
    ...arrows.map(({ path }) => path),
    ...boxes,
  );
  // A drawing that is only a little too wide shrinks; a wider one scrolls.
  drawing.style.minWidth = `${0.7 * width}px`;
  return html('div', { class: 'graph' }, drawing);
}
