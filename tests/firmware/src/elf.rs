//! A firmware ELF file, as a flash image with symbols.

use std::{fs, ops::Range, path::Path};

use anyhow::{Context, Result, ensure};
use object::{
    LittleEndian as Le, Object, ObjectSymbol,
    elf::{EM_ARM, PT_LOAD},
    read::elf::{ElfFile32, FileHeader, ProgramHeader},
};

const RAM_START: u32 = 0x2000_0000;
const LARGEST_FLASH: usize = 16 << 20;

pub struct Firmware {
    /// The address of the first byte of `image`.
    pub origin: u32,
    /// What a programmer would write to flash. Its length is the flash size.
    pub image: Vec<u8>,
    /// Bytes of statics. The stack comes on top.
    pub static_ram: u32,
    symbols: Vec<(String, Range<u32>)>,
}

impl Firmware {
    pub fn load(path: &Path) -> Result<Self> {
        let file = fs::read(path).with_context(|| format!("could not read {}", path.display()))?;
        Self::parse(&file).with_context(|| format!("{} is not Cortex-M firmware", path.display()))
    }

    fn parse(file: &[u8]) -> Result<Self> {
        let elf = ElfFile32::<Le>::parse(file)?;
        ensure!(
            elf.elf_header().e_machine(Le) == EM_ARM,
            "it is for another processor"
        );
        let segments = elf
            .elf_program_headers()
            .iter()
            .filter(|s| s.p_type(Le) == PT_LOAD);
        let stored = segments.clone().filter(|s| s.p_filesz(Le) > 0);

        let origin = stored
            .clone()
            .map(|s| s.p_paddr(Le))
            .min()
            .context("it is empty")?;
        let mut image = Vec::new();
        for segment in stored {
            let bytes = segment.data(Le, file).ok().context("it is cut short")?;
            let start = (segment.p_paddr(Le) - origin) as usize;
            let end = start + bytes.len();
            ensure!(end <= LARGEST_FLASH, "it loads outside flash");
            image.resize(end.max(image.len()), 0xFF);
            image[start..end].copy_from_slice(bytes);
        }

        let in_ram = segments.filter(|s| s.p_vaddr(Le) >= RAM_START);
        let symbols = elf.symbols().filter_map(|symbol| {
            let is_thumb = symbol.kind() == object::SymbolKind::Text;
            let start = symbol.address() as u32 & !u32::from(is_thumb);
            let name = format!("{:#}", rustc_demangle::demangle(symbol.name().ok()?));
            Some((name, start..start.saturating_add(symbol.size() as u32)))
        });
        Ok(Self {
            origin,
            image,
            static_ram: in_ram.map(|s| s.p_memsz(Le)).sum(),
            symbols: symbols.collect(),
        })
    }

    /// The addresses that a function or static covers, without the Thumb bit.
    pub fn symbol(&self, name: &str) -> Result<Range<u32>> {
        let found = self.symbols.iter().find(|(symbol, _)| symbol == name);
        let (_, range) = found.with_context(|| format!("the firmware has no symbol `{name}`"))?;
        Ok(range.clone())
    }

    /// The name of the function that holds `address`.
    pub fn function_at(&self, address: u32) -> &str {
        let found = self
            .symbols
            .iter()
            .find(|(_, range)| range.contains(&address));
        found.map_or("no known function", |(name, _)| name)
    }
}
