import { renderTemplate } from '../../src/messaging/templates/render-template.ts';
import { expect, test } from '../support/fixtures.ts';
import { preview } from './steps.ts';

const TRIP = `Sail & Dine "O'Bay" <3`;
const LINK = 'https://example.com/?a=1&b=2';

test('a name and a link are literal in text, and escaped once in HTML', async ({ shop }) => {
  const order = await shop.book(
    await shop.trip({ name: TRIP }),
    {},
    { client: { phone: '+3546111234' } },
  );
  const about = { orderId: order.id, data: { link: LINK } };
  const both = '{{tripName}} {{data.link}}';
  const mail = await preview(shop, { subject: both, html: `<p>${both}</p>` }, about);

  expect(mail).toMatchObject({ subject: `${TRIP} ${LINK}`, text: `${TRIP} ${LINK}` });
  expect(mail.html).toContain('<p>Sail &amp; Dine &quot;O&#x27;Bay&quot; &lt;3 https:');
  expect(mail.html).not.toContain('&amp;amp;');

  async function message(content) {
    const input = { ...about, action: { name: 'Draft', code: 'draft', ...content } };
    return (await shop.admin.call('previewAction', { input }, 'message { text body }'))[0].message;
  }
  expect((await message({ sms: { text: both } })).text).toBe(`${TRIP} ${LINK}`);
  const { body } = await message({ webhook: { url: 'https://example.com/', secret: 'secret' } });
  expect(JSON.parse(body).context).toMatchObject({
    order: { trip: { name: TRIP } },
    data: { link: LINK },
  });
});

test('a custom message is text, in paragraphs', async ({ shop }) => {
  const about = { customMessage: '<b>Hi</b> {{orderCode}}\nthere\n\nBye' };
  const { html, text } = await preview(shop, { html: '{{customMessage}}' }, about);
  expect(html).toContain('<p>&lt;b&gt;Hi&lt;/b&gt; {{orderCode}}<br>there</p>\n<p>Bye</p>');
  expect(text).toBe(about.customMessage);
});

test('a block inside an attribute is text', async ({ shop }) => {
  const { html } = await preview(shop, { html: '<p title="{{balanceDue}}">a</p>' });
  expect(html).toContain('<p title="Balance due: EUR 1,200.00">');
});

test.for([
  ['html', '{{{v}}} {{&v}}', '<b>', '&lt;b&gt; &lt;b&gt;'],
  ['html', '{{v}}', '{{v}}', '{{v}}'],
  ['html', '<a title="{{v}}">', '" x="', '<a title="&quot; x&#x3D;&quot;">'],
  ['html', '<a title={{v}}>', 'a b', '<a title=a&#32;b>'],
  ['html', '<a {{v}}>', 'x="y" z', '<a xyz>'],
  ['html', 'Anna <{{v}}>', 'a@b.is', 'Anna &lt;a@b.is>'],
  ['html', '<a href="{{v}}">', 'javascript:alert(1)', '<a href="">'],
  ['html', '<a HREF = " {{v}}">', 'javascript:alert(1)', '<a HREF = " ">'],
  ['html', '<a title="a<b>" href=\'{{v}}\'>', 'data:,a', '<a title="a<b>" href=\'\'>'],
  ['html', '<a href={{v}}>', 'https://a.is/b', '<a href=https://a.is/b>'],
  ['html', '<a href="{{v}}">', 'https://a.is/?a&b', '<a href="https://a.is/?a&amp;b">'],
  ['html', '<a href="https://a.is/?q={{v}}">', 'a&b c', '<a href="https://a.is/?q=a%26b%20c">'],
  ['html', '<a href="mailto:{{v}}">', 'a@b.is?cc=c', '<a href="mailto:a@b.is%3Fcc%3Dc">'],
  ['html', '<a href="tel:{{v}}">', '+354 611 1234', '<a href="tel:+3546111234">'],
  ['html', '<p>Set href="{{v}}"', 'a b', '<p>Set href="a b"'],
  ['html', '<p>1 + 1 = {{v}}', 'a b', '<p>1 + 1 = a b'],
  ['html', '<p style="color:{{v}}">', '#fff;a', '<p style="color:#fff\\00003ba">'],
  ['html', '<script>"{{v}}"</script>{{v}}', '"', '<script>"\\u0022"</script>&quot;'],
  ['telegramHtml', '<b>{{v}}</b>', "<'&", '<b>&lt;&#39;&amp;</b>'],
  ['subject', 'Hi {{v}}', 'a\r\nBcc: b@c.is', 'Hi a Bcc: b@c.is'],
  ['text', '{{v}}', '<b> & "', '<b> & "'],
  ['url', 'https://a.is/{{v}}.png', 'a/b?c#d é', 'https://a.is/a%2Fb%3Fc%23d%20%C3%A9.png'],
  ['url', '{{v}}', LINK, LINK],
  ['url', '{{v}}', 'file:///a', ''],
])('in %s, %s with %j', ([form, source, v, expected]) => {
  expect(renderTemplate(source, form, { v })).toBe(expected);
});

test('a link is known for one however long its tag is', () => {
  const html = renderTemplate(`<a title="${'a'.repeat(5000)}" href="{{v}}">`, 'html', { v: 'x:y' });
  expect(html).toContain('href=""');
});

test('an endless subject is cut', () => {
  expect(renderTemplate('{{v}}', 'subject', { v: 'a'.repeat(5000) })).toHaveLength(1000);
});
