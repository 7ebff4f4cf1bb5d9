import { expose } from "comlink";
import { runEndpoint } from "./runEndpoint.ts";
import { studyEndpoint } from "./studyEndpoint.ts";

const endpoint = { ping: (): void => undefined, ...runEndpoint, ...studyEndpoint };

export type Endpoint = typeof endpoint;

expose(endpoint);
