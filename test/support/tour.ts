import { expect } from 'vitest';

/** Runs each step of the tour that GraphiQL opens on, exactly as the page has it. */
export async function runTour(url: string) {
  const page = await (await fetch(`${url}/graphql`, { headers: { accept: 'text/html' } })).text();
  const options = JSON.parse(
    page.slice(page.lastIndexOf('renderYogaGraphiQL(')).match(/\{.*\}/)[0],
  );

  async function step(operationName) {
    const response = await fetch(`${url}/graphql`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...JSON.parse(options.headers) },
      body: JSON.stringify({ query: options.query, operationName }),
    });
    const { data, errors } = await response.json();
    expect(errors).toBeUndefined();
    return Object.values(data)[0];
  }

  const results = {
    Browse: await step('Browse'),
    Quote: await step('Quote'),
    Book: await step('Book'),
  };
  await expect
    .poll(async () => (await step('SeeTheMail'))[0]?.subject)
    .toContain(results.Book.code);
  return { ...results, SeeTheMail: await step('SeeTheMail') };
}
