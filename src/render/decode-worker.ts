// The entry of a thread that decodes a scene's files.
import { serve } from '../scheduler/serve.js';
import { decodeFile } from './scene-files.js';

serve(() => ({ process: decodeFile }));
