import { Argument, Command, Option } from 'commander';
import { StartupError, WaypostError } from '../platform/errors.ts';
import { VERSION } from '../platform/package.ts';

const program = new Command('waypost')
  .description('A GraphQL commerce and booking backend for tour operators.')
  .version(VERSION)
  .showHelpAfterError()
  .addHelpText(
    'after',
    `
Settings are environment variables. The main ones:
  DATABASE_URL      Postgres 15 or later. Unset: an embedded one in the data folder
  WAYPOST_DATA_DIR  The data folder (default .waypost)
  PORT, HOST        Where to listen (default 4000 on 127.0.0.1)
  MAIL_URL          An SMTP server, as smtp://user:password@host:587`,
  );

// Each command loads its code when it runs, so that --help answers at once.
program
  .command('start')
  .description('migrate the database and serve')
  .option('--plugin <file...>', 'a module of your own to load, such as message templates')
  .addOption(
    new Option('--role <role>', 'requests, background work or both').choices([
      'api',
      'worker',
      'all',
    ]),
  )
  .action(async ({ plugin, role }) => (await import('./start.ts')).start(plugin, role));

program
  .command('migrate')
  .description('bring the database up to date, and exit')
  .action(async () => (await import('./migrate.ts')).migrate());

program
  .command('backup')
  .description('write the whole database to a file, whether or not the server is running')
  .argument('<file>', 'replaced only once the new one is complete')
  .action(async (file) => (await import('./backup.ts')).backUp(file));

program
  .command('restore')
  .description('load a backup into an empty database, all or nothing')
  .argument('<file>', 'what `waypost backup` wrote, in this release or an earlier one')
  .option('--new-secret', "go on without the backup's token secret")
  .action(async (file, flags) => (await import('./restore.ts')).restore(file, flags));

const WORKSPACE = ['-w, --workspace <slug>', 'needed where there are several'] as const;

const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

program
  .command('import')
  .description('bring in trips, clients, orders or gift certificates from a CSV or xlsx file')
  .addArgument(
    new Argument('<kind>', 'what the file holds').choices([
      'trips',
      'clients',
      'orders',
      'gift-certificates',
    ]),
  )
  .argument('<file>', 'the file, or - for standard input')
  .option(...WORKSPACE)
  .option('--dry-run', 'show how the file is understood, and store nothing')
  .option('--map <heading=column>', 'what a heading means, such as Pax=Capacity', repeated)
  .option('--ignore <heading>', 'a column that is not to be read', repeated)
  .option('--skip-bad-rows <file>', 'import the rest, and write the bad rows to this file')
  .option('--no-notify', 'do not tell guests of a new meeting point or length')
  .option('--json', 'print the report, or the problems, as JSON')
  .option('--sheet <name>', "which of a workbook's sheets to read")
  .option('--encoding <name>', 'for a file in neither Unicode nor Windows-1252')
  .option('--date-order <order>', 'dmy, mdy or ymd: how to read 03/04/2027')
  .option('--decimal <mark>', 'point or comma: how to read 1.234')
  .action(async (kind, file, flags) => (await import('./import.ts')).importFile(kind, file, flags));

program
  .command('export')
  .description(
    'write trips, clients, orders, gift certificates, a passenger list or the journal as CSV',
  )
  .addArgument(
    new Argument('<kind>', 'what to write').choices([
      'trips',
      'clients',
      'orders',
      'gift-certificates',
      'passengers',
      'journal',
    ]),
  )
  .option(...WORKSPACE)
  .option('-o, --output <file>', 'in place of standard output')
  .option('--departure <id>', 'for passengers: its id, or as golden-circle@2027-07-10T09:00')
  .option('--from <day>', 'for the journal: its first day, as 2027-07-01')
  .option('--to <day>', 'for the journal: its last day')
  .action(async (kind, flags) => (await import('./export.ts')).exportFile(kind, flags));

program
  .command('audit')
  .description('work with the audit log')
  .command('verify')
  .description('name the first entry that was changed, removed, reordered or cut off')
  .option('--dir <folder>', 'where the files are, if not under audit in the data folder')
  .addOption(new Option('--only <copy>', 'check one copy alone').choices(['database', 'files']))
  .option('--json', 'print the verdict as JSON')
  .action(async (flags) => (await import('./audit.ts')).verifyAudit(flags));

program
  .command('doctor')
  .description('check the data, the settings and the dispatchers, and say what to mend')
  .addOption(
    new Option('--only <part...>', 'check these alone').choices([
      'data',
      'settings',
      'dispatchers',
    ]),
  )
  .option('--json', 'print the findings as JSON')
  .action(async (flags) => (await import('./doctor.ts')).doctor(flags));

const create = program
  .command('create')
  .description('create a workspace, a user, an access token or an API key');

function creator(usage: string, description: string): Command {
  return create
    .command(usage)
    .description(description)
    .option('--json', 'print the result, or the error, as JSON')
    .action(async (subject, flags, command) =>
      (await import('./create.ts')).create(command.name(), subject, flags),
    );
}

creator('workspace <slug>', 'create a workspace')
  .requiredOption('--name <name>', "the operator's name")
  .requiredOption('--email <address>', 'its contact address, and the default sender')
  .requiredOption('--currency <code>', 'such as EUR; it cannot be changed')
  .requiredOption('--time-zone <zone>', 'such as Atlantic/Reykjavik')
  .option('--language <code>', 'en (default), is, de, fr or es');

creator('user <email>', 'create a user who can log in at once')
  .option(...WORKSPACE)
  .option('--role <names>', 'such as ADMIN, or AGENT,GUIDE; left out: a customer')
  .option('--first-name <name>')
  .option('--last-name <name>')
  .option('--password-stdin', 'read the password from standard input; left out: one is made');

creator('access-token <email>', 'create a token with which a script acts as this user')
  .option(...WORKSPACE)
  .option('--name <name>', 'what uses it', 'Command line')
  .option('--days <count>', 'how long it works; left out: until it is revoked', Number);

creator('api-key <name>', 'create an API key')
  .option(...WORKSPACE)
  .option('--role <name>', 'WEBSITE for a site; left out: API_KEY, which can also book on account')
  .option('--sandbox', 'its orders hold no places and send nothing')
  .option('--requests-per-minute <count>', 'left out: no limit', Number);

program
  .command('renew')
  .description("make the enrollments' orders that are due, whatever the schedule")
  .option('-w, --workspace <slug>', 'only in this one')
  .option('--plugin <file...>', 'the modules that the server runs with')
  .option('--json', 'print the counts as JSON')
  .action(async (flags) => (await import('./renew.ts')).renew(flags));

program.parseAsync().catch((error) => {
  if (!(error instanceof StartupError || error instanceof WaypostError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
});
