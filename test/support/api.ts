/** A GraphQL error, with its `extensions` as properties. */
export class ApiError extends Error {
  constructor(error, status) {
    super(error.message);
    Object.assign(this, { httpStatus: status }, error.extensions);
  }
}

/** One caller of the GraphQL API, over HTTP. */
export class Api {
  url: string;
  headers: Record<string, string>;

  constructor(url: string, headers = {}) {
    this.url = url;
    this.headers = headers;
  }

  with(headers: Record<string, string>) {
    return new Api(this.url, { ...this.headers, ...headers });
  }

  /** The same caller, at another server. */
  at(url: string) {
    return new Api(url, this.headers);
  }

  /** Returns the first root field's value, or throws the first error. */
  async run(query: string, variables = {}) {
    return Object.values(await this.runAll(query, variables))[0];
  }

  /** The same, with every root field. */
  async runAll(query: string, variables = {}) {
    const response = await fetch(`${this.url}/graphql`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...this.headers },
      body: JSON.stringify({ query, variables }),
    });
    const { data, errors } = await response.json();
    if (errors) throw new ApiError(errors[0], response.status);
    return data;
  }

  /** Calls a root field without spelling out its variables: `call('cancelOrder', { id })`. */
  async call(name: string, args = {}, selection = 'id') {
    const { schema } = await import('../../src/api/graphql/schema.ts');
    const mutation = schema.getMutationType().getFields()[name];
    const field = mutation ?? schema.getQueryType().getFields()[name];
    const typeOf = (key) => field.args.find((arg) => arg.name === key).type;
    const list = (write) => {
      const items = Object.keys(args).map(write);
      return items.length > 0 ? `(${items})` : '';
    };
    const head = `${mutation ? 'mutation' : 'query'} ${list((key) => `$${key}: ${typeOf(key)}`)}`;
    const body = `${name}${list((key) => `${key}: $${key}`)} ${selection && `{ ${selection} }`}`;
    return this.run(`${head} { ${body} }`, args);
  }

  async login(credentials) {
    return (await this.call('loginWithPassword', credentials, 'token')).token;
  }
}

/** The error that a call ends in. A call that succeeds fails the test. */
export function failure(call: Promise<unknown>) {
  return call.then(
    (result) => Promise.reject(new Error(`Expected a failure, got ${JSON.stringify(result)}`)),
    (error) => ({ ...error, message: error.message }),
  );
}

/** Runs calls all at once, and counts them by outcome: `{ OK: 1, SOLD_OUT: 19 }`. */
export async function race(count: number, call: (index: number) => Promise<unknown>) {
  const outcomes = await Promise.allSettled(Array.from({ length: count }, (_, i) => call(i)));
  const tally = {};
  for (const { status, reason } of outcomes) {
    const outcome = status === 'fulfilled' ? 'OK' : (reason.code ?? reason.message);
    tally[outcome] = (tally[outcome] ?? 0) + 1;
  }
  return tally;
}
