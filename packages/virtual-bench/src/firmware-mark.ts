/**
 * Ends each simulated instrument's firmware version. Every virtual bench has the same serial numbers, so that a run can
 * resume on a new one. The mark keeps the lock on one bench's instrument from holding another's.
 */
export const FIRMWARE_MARK = `-${process.pid}`;
