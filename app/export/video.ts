import {
  BufferTarget,
  canEncodeVideo,
  CanvasSource,
  Mp4OutputFormat,
  Output,
  WebMOutputFormat,
} from "mediabunny";

const FRAME_SECONDS = 1 / 20;
const LAST_FRAME_SECONDS = 1.5;
const BITRATE = 6e6;

/** MP4 where the browser can encode H.264, which slide programs want, and WebM otherwise. */
export async function encodeVideo(
  frames: number,
  draw: (frame: number, canvas: OffscreenCanvas) => Promise<void>,
  comment: string,
): Promise<{ bytes: ArrayBuffer; ending: string }> {
  const size = { width: 1920, height: 1080, bitrate: BITRATE };
  const mp4 = await canEncodeVideo("avc", size);
  if (!mp4 && !(await canEncodeVideo("vp8", size)))
    throw new Error("This browser cannot encode video; Chrome and Firefox can.");
  const canvas = new OffscreenCanvas(size.width, size.height);
  const source = new CanvasSource(canvas, { codec: mp4 ? "avc" : "vp8", bitrate: BITRATE });
  const target = new BufferTarget();
  const output = new Output({
    format: mp4 ? new Mp4OutputFormat({ fastStart: "in-memory" }) : new WebMOutputFormat(),
    target,
  });
  output.addVideoTrack(source);
  output.setMetadataTags({ comment });
  await output.start();
  for (let frame = 0; frame < frames; frame++) {
    await draw(frame, canvas);
    await source.add(frame * FRAME_SECONDS, frame + 1 < frames ? FRAME_SECONDS : LAST_FRAME_SECONDS);
  }
  await output.finalize();
  return { bytes: target.buffer as ArrayBuffer, ending: mp4 ? "mp4" : "webm" };
}
