//! A reflected CRC by tables, several bytes at a step, so that lookups do not wait for each other.

/// How many tables a CRC has. A microcontroller has little room, and gets one.
pub const SLICES: usize = if cfg!(target_os = "none") { 1 } else { 16 };

/// Table `n` has what each byte leaves in the register once `n` more bytes have followed it.
pub type Tables<T> = [[T; 256]; SLICES];

/// The register after `bytes`.
#[inline(always)]
pub fn update<T: Copy + Into<u32>>(tables: &Tables<T>, register: u32, bytes: &[u8]) -> u32 {
    let (register, rest) = in_steps::<T, 16>(tables, register, bytes);
    let (register, rest) = in_steps::<T, 4>(tables, register, rest);
    in_steps::<T, 1>(tables, register, rest).0
}

/// Takes in whole steps of `LEN` bytes, and returns the register and the bytes left over.
#[inline(always)]
fn in_steps<'a, T: Copy + Into<u32>, const LEN: usize>(
    tables: &Tables<T>,
    mut register: u32,
    bytes: &'a [u8],
) -> (u32, &'a [u8]) {
    if LEN > SLICES {
        return (register, bytes);
    }
    let (steps, rest) = bytes.as_chunks::<LEN>();
    for step in steps {
        let held = &register.to_le_bytes()[..size_of::<T>()];
        register = register.unbounded_shr(8 * LEN as u32);
        // The bytes that meet the register come last, as only they wait for the step before.
        for offset in (0..LEN).rev() {
            let byte = step[offset] ^ held.get(offset).unwrap_or(&0);
            register ^= tables[LEN - 1 - offset][usize::from(byte)].into();
        }
    }
    (register, rest)
}
