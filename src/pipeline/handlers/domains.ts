import type { Handler } from '../step.js';

export const useDomain: Handler<'use'> = ({ domain }, { development, source }) => {
  development.domains.use(domain.name, source.span(domain));
};
