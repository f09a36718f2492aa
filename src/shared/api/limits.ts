/** A log at its size limit, in base64, with room for the envelope. */
export const MAX_MESSAGE_BYTES = 90 * 1024 * 1024
