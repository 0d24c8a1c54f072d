// Apple takes no pass without an icon. This one, a ticket, names neither operator nor partner.
import { crc32, deflateSync } from 'node:zlib';

const SIDE = 87;
const PNG_SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');

function chunk(type: string, data: Buffer): Buffer {
  const whole = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  whole.writeUInt32BE(data.length);
  whole.writeUInt32BE(crc32(whole.subarray(4, -4)), whole.length - 4);
  return whole;
}

function shadeAt(x: number, y: number): number {
  const [across, down] = [Math.abs(x - 43), Math.abs(y - 43)];
  return across < 32 && down < 19 && Math.hypot(across - 32, down) > 7 ? 255 : 40;
}

/** A PNG in eight bits of grey. */
export function passIcon(): Buffer {
  const steps = [...Array(SIDE).keys()];
  const rows = steps.flatMap((y) => [0, ...steps.map((x) => shadeAt(x, y))]);
  return Buffer.concat([
    PNG_SIGNATURE,
    chunk('IHDR', Buffer.from([0, 0, 0, SIDE, 0, 0, 0, SIDE, 8, 0, 0, 0, 0])),
    chunk('IDAT', deflateSync(Buffer.from(rows))),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}
