import { umbrellaBuild } from "./tsup.base.js";

export default umbrellaBuild();
