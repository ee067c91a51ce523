export { type ErrorPlace, VarbindError } from "./error.js";
