/** The one style sheet. Text has a contrast of at least 4.5 to 1, and controls are 44px high. */
export const STYLE = `
* { box-sizing: border-box }
body { margin: 0; background: #f3f5f4; color: #1d2b2a; overflow-wrap: anywhere;
  font: 1rem/1.5 -apple-system, 'Segoe UI', Roboto, Helvetica, Arial, sans-serif }
header { background: #0b5d56; color: #fff; font-size: 1.25rem; font-weight: 700 }
header p, main, footer { max-width: 44rem; margin: 0 auto; padding: 1rem }
footer { padding: 0 1rem 2rem; color: #52615f }
h1 { margin: .5rem 0; font-size: 1.6rem; line-height: 1.25; text-wrap: balance }
h2, legend { margin: .75rem 0 .25rem; padding: 0; font-size: 1.15rem; font-weight: 700 }
h3 { margin: .75rem 0 0; font-size: 1rem }
a { color: #0b5d56 }
:focus-visible { outline: 3px solid #1d2b2a; outline-offset: 2px }
nav { display: flex; flex-wrap: wrap; margin: 1rem 0; border-bottom: 1px solid #c5d0cd }
nav a { padding: .65rem .5rem; color: #52615f; font-weight: 600; text-decoration: none }
nav a:hover { color: #0b5d56 }
nav [aria-current] { color: #0b5d56; box-shadow: inset 0 -3px #0b5d56 }
section { margin: 1rem 0; padding: .5rem 1.25rem; background: #fff; border-radius: .75rem;
  box-shadow: 0 1px 2px #1d2b2a1a }
dl, ul { margin: 0; padding: 0; list-style: none }
dl div, li { display: flex; gap: 1rem; padding: .65rem 0 }
dl div + div, li + li, article + article { border-top: 1px solid #e2e8e6 }
dt { flex: 0 0 38%; max-width: 55%; overflow-wrap: break-word; color: #52615f }
dd { margin: 0; white-space: pre-line }
.prices dt { flex: 1; max-width: none; overflow-wrap: anywhere; color: inherit }
.prices dd { white-space: nowrap }
.total { font-size: 1.15rem; font-weight: 700 }
.written { white-space: pre-line }
summary { padding: .65rem 0; color: #0b5d56; font-weight: 600; cursor: pointer }
.sum { margin: 0; font-size: 2rem; font-weight: 700 }
small { display: block; color: #52615f; font-size: .875rem; font-weight: 400 }
.badge { padding: .2rem .7rem; border-radius: 1rem; background: #d8ece8; font-weight: 600 }
.CANCELLED, .REJECTED { background: #fbe0dc }
.PENDING, .DRAFT { background: #fdeec8 }
.notice { margin: 1rem 0; padding: .75rem 1rem; border-left: 4px solid #8a6100;
  border-radius: .5rem; background: #fdeec8 }
.notice.good { border-color: #0b5d56; background: #d8ece8 }
.notice.bad { border-color: #a3200f; background: #fbe0dc }
.notice a { color: inherit; font-weight: 600 }
fieldset { min-width: 0; margin: .75rem 0 0; padding: 0; border: 0 }
.field { margin: .75rem 0 1rem }
label { display: block; margin-bottom: .25rem; font-weight: 600 }
input, select, button { min-height: 2.75rem; border-radius: .5rem; font: inherit }
input, select { width: 100%; padding: .5rem .75rem; border: 1px solid #6f7f7c;
  background: #fff; color: inherit }
[aria-invalid] { border: 2px solid #a3200f }
.error { margin: .25rem 0 0; color: #a3200f; font-weight: 600 }
.actions { display: flex; flex-wrap: wrap; gap: .75rem; margin: 1rem 0 }
button { padding: .6rem 1.25rem; border: 2px solid #0b5d56; background: #0b5d56; color: #fff;
  font-weight: 600; cursor: pointer }
button:hover { background: #084540 }
button.second { background: #fff; color: #0b5d56 }
button.second:hover { background: #d8ece8 }
button.grave { border-color: #a3200f; background: #a3200f }
header img { max-width: 40%; max-height: 2.5rem; margin-right: .75rem; vertical-align: middle }
svg.qrcode { display: block; width: 15rem; max-width: 100%; margin: 0 auto }
svg.code128 { display: block; margin: 1rem -1.25rem }
.code { margin: .5rem 0; font: 700 1.25rem ui-monospace, monospace; text-align: center }
.files { display: flex; flex-wrap: wrap; gap: 0 1.5rem; margin: 0 }
.files a { padding: .65rem 0; font-weight: 600 }
@media print { section { break-inside: avoid } .files { display: none } }
@media (max-width: 30rem) { button { width: 100% } }
iframe { width: 100%; height: 64rem; border: 0 }
pre { white-space: pre-wrap }
`;
