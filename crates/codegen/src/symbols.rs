//! An ELF file that holds no code, and only names the functions that the JIT has put in memory.

use std::ops::Range;

use object::write::elf::{FileHeader, SectionHeader, Sym, Writer};
use object::write::{self, StringId};
use object::{Endianness, elf};

pub struct Symbol<'a> {
    pub name: &'a str,
    pub addresses: Range<u64>,
}

/// Writes the file. The ELF writer needs room reserved for everything before anything is written,
/// and in the same order.
pub fn symbol_file(symbols: &[Symbol]) -> write::Result<Vec<u8>> {
    let (mut file, is_64_bit) = (Vec::new(), true);
    let mut writer = Writer::new(Endianness::default(), is_64_bit, &mut file);
    writer.reserve_file_header();
    let (text_name, text) = (writer.add_section_name(b".text"), writer.reserve_section_index());
    writer.reserve_symtab_section_index();
    writer.reserve_strtab_section_index();
    writer.reserve_shstrtab_section_index();
    writer.reserve_null_symbol_index();
    let entries = symbols.iter().map(|Symbol { name, addresses }| {
        writer.reserve_symbol_index(Some(text));
        Sym {
            name: Some(writer.add_string(name.as_bytes())),
            section: Some(text),
            st_info: elf::STB_GLOBAL << 4 | elf::STT_FUNC,
            st_other: elf::STV_DEFAULT,
            st_shndx: 0,
            st_value: addresses.start,
            st_size: addresses.end - addresses.start,
        }
    });
    let entries: Vec<_> = entries.collect();
    writer.reserve_symtab();
    writer.reserve_strtab();
    writer.reserve_shstrtab();
    writer.reserve_section_headers();

    writer.write_file_header(&file_header())?;
    writer.write_null_symbol();
    entries.iter().for_each(|entry| writer.write_symbol(entry));
    writer.write_strtab();
    writer.write_shstrtab();
    write_section_headers(&mut writer, &text_header(text_name, symbols));
    Ok(file)
}

fn file_header() -> FileHeader {
    FileHeader {
        os_abi: elf::ELFOSABI_NONE,
        abi_version: 0,
        e_type: elf::ET_EXEC,
        e_machine: if cfg!(target_arch = "x86_64") { elf::EM_X86_64 } else { elf::EM_AARCH64 },
        e_entry: 0,
        e_flags: 0,
    }
}

fn text_header(name: StringId, symbols: &[Symbol]) -> SectionHeader {
    let start = symbols.iter().map(|symbol| symbol.addresses.start).min().unwrap_or(0);
    let end = symbols.iter().map(|symbol| symbol.addresses.end).max().unwrap_or(0);
    SectionHeader {
        name: Some(name),
        sh_type: elf::SHT_NOBITS,
        sh_flags: (elf::SHF_ALLOC | elf::SHF_EXECINSTR).into(),
        sh_addr: start,
        sh_offset: 0,
        sh_size: end - start,
        sh_link: 0,
        sh_info: 0,
        sh_addralign: 1,
        sh_entsize: 0,
    }
}

fn write_section_headers(writer: &mut Writer, text: &SectionHeader) {
    // The null symbol is the only local one.
    let local_symbols = 1;
    writer.write_null_section_header();
    writer.write_section_header(text);
    writer.write_symtab_section_header(local_symbols);
    writer.write_strtab_section_header();
    writer.write_shstrtab_section_header();
}

#[cfg(test)]
mod tests {
    use object::read::elf::ElfFile64;
    use object::{Object, ObjectSymbol};

    use super::*;

    #[test]
    fn each_function_has_its_name_address_and_size() {
        let symbols = [("main_0", 0x7000..0x7010), ("größe_1", 0x7020..0x7050)];
        let file =
            symbol_file(&symbols.map(|(name, addresses)| Symbol { name, addresses })).unwrap();
        let file = ElfFile64::<Endianness>::parse(&*file).unwrap();
        let found = file.symbols().map(|each| (each.name().unwrap(), each.address(), each.size()));
        assert_eq!(
            found.collect::<Vec<_>>(),
            [("main_0", 0x7000, 0x10), ("größe_1", 0x7020, 0x30)]
        );
    }
}
