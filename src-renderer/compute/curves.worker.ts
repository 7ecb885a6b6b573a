import { createAnswerer, type JobMessage } from './answer';

const answer = createAnswerer();
self.onmessage = ({ data }: MessageEvent<JobMessage>): void => self.postMessage(answer(data));
