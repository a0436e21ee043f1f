/** Why a theorem is left out. The message continues "it is left out, because". */
export class Inexpressible extends Error {}
