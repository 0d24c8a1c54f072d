// Reads tickets' codes through the camera.
import { Alert } from '@mantine/core';
import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from 'react';
import { prepareZXingModule, readBarcodes } from 'zxing-wasm/reader';
import wasm from 'zxing-wasm/reader/zxing_reader.wasm?url';

// Left to itself, the library would fetch this file from another host.
prepareZXingModule({ overrides: { locateFile: () => wasm } });

/** A ticket that stays in view counts again only after it has been gone for this long. */
const SAME_SIGHTING = 3000;

async function codeIn(
  video: HTMLVideoElement,
  canvas: HTMLCanvasElement,
): Promise<string | undefined> {
  const { videoWidth: width, videoHeight: height } = video;
  const context = Object.assign(canvas, { width, height }).getContext('2d', {
    willReadFrequently: true,
  });
  if (!width || !context) return undefined;
  context.drawImage(video, 0, 0);
  const image = context.getImageData(0, 0, width, height);
  return (await readBarcodes(image, { formats: ['QRCode', 'Code128'], maxNumberOfSymbols: 1 }))[0]
    ?.text;
}

export default function Camera({ onCode }: { onCode(code: string): void }): ReactNode {
  const video = useRef<HTMLVideoElement>(null);
  const [hasFailed, setFailed] = useState(false);
  const found = useEffectEvent(onCode);
  useEffect(() => {
    let isOn = true;
    async function watch(element: HTMLVideoElement): Promise<void> {
      const stream = await navigator.mediaDevices.getUserMedia({
        video: { facingMode: 'environment' },
      });
      const [canvas, seen] = [document.createElement('canvas'), new Map<string, number>()];
      element.srcObject = stream;
      try {
        while (isOn) {
          const code = await codeIn(element, canvas);
          if (code && performance.now() - (seen.get(code) ?? -Infinity) > SAME_SIGHTING)
            found(code);
          if (code) seen.set(code, performance.now());
          await new Promise((resolve) => setTimeout(resolve, 150));
        }
      } finally {
        for (const track of stream.getTracks()) track.stop();
      }
    }
    watch(video.current as HTMLVideoElement).catch(() => setFailed(true));
    return () => {
      isOn = false;
    };
  }, []);
  if (hasFailed)
    return (
      <Alert color="red">
        The camera could not be started. It needs HTTPS, and your permission in the browser.
      </Alert>
    );
  return (
    <video
      ref={video}
      autoPlay
      muted
      playsInline
      aria-label="Camera"
      style={{ width: '100%', maxHeight: 260, objectFit: 'cover', borderRadius: 6 }}
    />
  );
}
