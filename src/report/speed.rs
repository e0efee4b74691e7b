//! The tables of a search for a sample rate.

use super::findings::Findings;
use super::resources::{RESOURCE_FIELDS, resource_cells};
use super::table::{self, Table, megasamples, row};
use crate::config::{Effort, HardwareConfig, Init, Settings};
use crate::explore::optimize::{Build, Design, Knob, Speeds};

fn effort_cells(effort: Effort) -> Vec<String> {
    let Effort { init, walks, segments, initial_iterations, turbo_iterations, em_per_turbo, retries } =
        effort;
    let start = match init {
        Init::Paper => row!["paper", ""],
        Init::Walk => row!["walk", walks],
    };
    [start, row![segments, initial_iterations, turbo_iterations, em_per_turbo, retries]].concat()
}

fn hardware_cells(hardware: HardwareConfig) -> Vec<String> {
    let window = hardware.checkpoint_steps.map_or("null".into(), |steps| steps.to_string());
    [
        row![hardware.lanes, hardware.tap_lanes, hardware.trellises, hardware.fft_units, hardware.frames],
        row![
            hardware.states,
            window,
            hardware.shared_trellis,
            hardware.shared_multipliers,
            hardware.check_lanes
        ],
    ]
    .concat()
}

/// The keys, without their section's name.
fn names(knobs: &[Knob]) -> Vec<&'static str> {
    knobs.iter().filter_map(|knob| knob.key().rsplit('.').next()).collect()
}

impl Findings<'_> {
    /// The schedule and the parallelism.
    pub(super) fn keys(&self) -> Table {
        let cells = |settings: &Settings| {
            [effort_cells(settings.effort()), hardware_cells(settings.hardware)].concat()
        };
        let keys = Knob::OF_THE_SCHEDULE.into_iter().chain(Knob::OF_THE_HARDWARE);
        let values = cells(self.winner).into_iter().zip(cells(self.start));
        Table::new(
            ["key", "value", "start"],
            keys.zip(values).map(|(knob, (winner, start))| row![knob.key(), winner, start]),
        )
    }

    pub(super) fn schedules(&self) -> Table {
        let line = |design: &Design| {
            [
                effort_cells(design.schedule),
                row![format!("{:.0}", design.cost), table::loss(design.loss.total())],
            ]
            .concat()
        };
        let header = [names(&Knob::OF_THE_SCHEDULE), vec!["cost", "total loss in dB"]].concat();
        Table::new(header, self.optimum.schedules.iter().map(line))
    }
}

pub(super) fn builds(builds: &[Build]) -> Table {
    let line = |build: &Build| {
        let size = row![
            format!("{:.0}", build.cost),
            build.resources.luts,
            build.resources.dsps,
            build.resources.ram_blocks
        ];
        [row![megasamples(build.sample_rate)], size, hardware_cells(build.hardware)].concat()
    };
    let header = [vec!["MS/s", "cost", "LUTs", "DSPs", "RAM blocks"], names(&Knob::OF_THE_HARDWARE)].concat();
    Table::new(header, builds.iter().map(line))
}

pub(super) fn csv(speeds: &Speeds) -> String {
    let line = |bits: &str, build: &Build| {
        let speed = row![bits, build.sample_rate.floor(), build.cycles_per_frame, build.cost];
        [
            speed,
            resource_cells(build.resources),
            row![build.resources.ram_blocks],
            hardware_cells(build.hardware),
        ]
        .concat()
    };
    let winners = speeds.winners_bits.iter().map(|build| line("winner", build));
    let starting = speeds.starting_bits.iter().map(|build| line("start", build));
    let header = [
        &["bits", "sample_rate", "cycles_per_frame", "cost"][..],
        &RESOURCE_FIELDS,
        &["ram_blocks"],
        &names(&Knob::OF_THE_HARDWARE),
    ];
    Table::new(header.concat(), winners.chain(starting)).csv()
}
