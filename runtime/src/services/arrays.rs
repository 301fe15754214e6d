//! The service that makes an array. Compiled code does everything else with arrays itself.

use std::slice;

use crate::object::{self, CONTENTS_OFFSET, Header, WORD};
use crate::run::Run;

/// Makes an array whose elements are copies of `element`. That lies in the caller's frame but not
/// in its stack map, so its pointers are passed to the collector as extra roots.
pub unsafe extern "C" fn new_array(
    run: &mut Run,
    header: Header,
    length: usize,
    element: *mut usize,
) -> usize {
    let stride = header.stride();
    let Some(bytes) = length.checked_mul(stride).filter(|&bytes| bytes <= run.heap.limit()) else {
        run.out_of_memory()
    };
    // SAFETY: the caller wrote a word for each part of an element, and is waiting.
    let element = unsafe { slice::from_raw_parts_mut(element, stride.div_ceil(WORD)) };
    let all_zero = element.iter().all(|&word| word == 0);
    let pointers = header.element_pointers();
    let array = run.allocate(header, length, bytes, all_zero, &mut element[..pointers]);
    let contents = array + CONTENTS_OFFSET;
    // SAFETY: the array is new, and has room for these bytes.
    unsafe {
        if all_zero && object::header(array).is_large() {
            // Its pages are zero already, and cost no memory until they are written.
        } else if stride < WORD {
            (contents as *mut u8).write_bytes(element.first().map_or(0, |&byte| byte as u8), bytes);
        } else {
            repeat(element, slice::from_raw_parts_mut(contents as *mut usize, bytes / WORD));
            run.heap.note_filled(array, &element[..pointers]);
        }
    }
    array
}

fn repeat(element: &[usize], words: &mut [usize]) {
    match *element {
        [word] => words.fill(word),
        _ => words.iter_mut().zip(element.iter().cycle()).for_each(|(word, &part)| *word = part),
    }
}
