-- CreateEnum
CREATE TYPE "KeyEnvironment" AS ENUM ('LIVE', 'SANDBOX');

-- CreateEnum
CREATE TYPE "TagKind" AS ENUM ('LABEL', 'CATEGORY', 'COLLECTION', 'SERIES');

-- CreateEnum
CREATE TYPE "TripType" AS ENUM ('STATIC', 'DYNAMIC');

-- CreateEnum
CREATE TYPE "RateBasis" AS ENUM ('PER_PERSON', 'PER_GROUP', 'PER_BOOKING');

-- CreateEnum
CREATE TYPE "SeatSelectionMode" AS ENUM ('MANUAL', 'AUTOMATIC');

-- CreateEnum
CREATE TYPE "EnrollmentStatus" AS ENUM ('INITIAL', 'ACTIVE', 'PAUSED', 'TERMINATED');

-- CreateEnum
CREATE TYPE "PauseReason" AS ENUM ('CUSTOMER', 'STAFF', 'OVERDUE');

-- CreateEnum
CREATE TYPE "StockKind" AS ENUM ('DEPARTURE', 'PRODUCT', 'SEATS', 'POOL');

-- CreateEnum
CREATE TYPE "InvoiceKind" AS ENUM ('INVOICE', 'CREDIT_NOTE');

-- CreateEnum
CREATE TYPE "Channel" AS ENUM ('EMAIL', 'WEBHOOK', 'TELEGRAM', 'SMS');

-- CreateEnum
CREATE TYPE "TriggerKind" AS ENUM ('EVENT', 'SCHEDULE', 'DEPARTURE', 'MANUAL');

-- CreateEnum
CREATE TYPE "DispatcherType" AS ENUM ('SMTP', 'TELEGRAM', 'TWILIO', 'BULKGATE', 'BUDGETSMS');

-- CreateEnum
CREATE TYPE "DeliveryStatus" AS ENUM ('QUEUED', 'KEPT', 'DROPPED', 'SUBMITTED', 'DELIVERED', 'OPENED', 'BOUNCED', 'ERROR');

-- CreateEnum
CREATE TYPE "OrderStatus" AS ENUM ('DRAFT', 'PENDING', 'CONFIRMED', 'COMPLETED', 'LOCKED', 'CANCELLED', 'REJECTED');

-- CreateEnum
CREATE TYPE "OrderOrigin" AS ENUM ('STAFF', 'STOREFRONT', 'WORKSPACE_API');

-- CreateEnum
CREATE TYPE "PaymentIntention" AS ENUM ('PAY_IN_FULL', 'PAY_DEPOSIT');

-- CreateEnum
CREATE TYPE "ProviderType" AS ENUM ('SANDBOX', 'STRIPE', 'RAPYD', 'TEYA', 'STRAUMUR');

-- CreateEnum
CREATE TYPE "AttemptStatus" AS ENUM ('OPEN', 'PAID', 'FAILED', 'EXPIRED');

-- CreateEnum
CREATE TYPE "RefundStatus" AS ENUM ('PENDING', 'SUCCEEDED', 'FAILED');

-- CreateEnum
CREATE TYPE "QuotationStatus" AS ENUM ('REQUESTED', 'PROCESSING', 'PROPOSED', 'REJECTED', 'FULFILLED');

-- CreateEnum
CREATE TYPE "WaitingStatus" AS ENUM ('WAITING', 'OFFERED', 'LEFT', 'REMOVED', 'CLOSED');

-- CreateTable
CREATE TABLE "User" (
    "id" UUID NOT NULL,
    "workspaceId" UUID,
    "email" TEXT,
    "verifiedAt" TIMESTAMPTZ(3),
    "passwordHash" TEXT,
    "firstName" TEXT,
    "lastName" TEXT,
    "roles" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "removedAt" TIMESTAMPTZ(3),

    CONSTRAINT "User_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Role" (
    "id" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "permissions" TEXT[],

    CONSTRAINT "Role_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Session" (
    "id" UUID NOT NULL,
    "userId" UUID NOT NULL,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Session_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "AccessToken" (
    "id" UUID NOT NULL,
    "userId" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "hash" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "expiresAt" TIMESTAMPTZ(3),

    CONSTRAINT "AccessToken_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "SingleUseToken" (
    "hash" TEXT NOT NULL,
    "purpose" TEXT NOT NULL,
    "userId" UUID,
    "email" TEXT,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "SingleUseToken_pkey" PRIMARY KEY ("hash")
);

-- CreateTable
CREATE TABLE "Passkey" (
    "id" UUID NOT NULL,
    "userId" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "credentialId" TEXT NOT NULL,
    "publicKey" BYTEA NOT NULL,
    "counter" BIGINT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "lastUsedAt" TIMESTAMPTZ(3),

    CONSTRAINT "Passkey_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "ApiKey" (
    "id" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "hash" TEXT NOT NULL,
    "lastCharacters" TEXT NOT NULL,
    "role" TEXT NOT NULL,
    "environment" "KeyEnvironment" NOT NULL DEFAULT 'LIVE',
    "requestsPerMinute" INTEGER,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "revokedAt" TIMESTAMPTZ(3),
    "partnerId" UUID,

    CONSTRAINT "ApiKey_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "RateWindow" (
    "key" TEXT NOT NULL,
    "uses" INTEGER NOT NULL,
    "endsAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "RateWindow_pkey" PRIMARY KEY ("key")
);

-- CreateTable
CREATE TABLE "AuditEntry" (
    "seq" BIGINT NOT NULL,
    "line" TEXT NOT NULL,
    "workspaceId" UUID,
    "classUid" INTEGER NOT NULL,
    "success" BOOLEAN NOT NULL,
    "userId" UUID,
    "actorId" UUID,
    "at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "AuditEntry_pkey" PRIMARY KEY ("seq")
);

-- CreateTable
CREATE TABLE "AuditCursor" (
    "receiver" TEXT NOT NULL,
    "seq" BIGINT NOT NULL,

    CONSTRAINT "AuditCursor_pkey" PRIMARY KEY ("receiver")
);

-- CreateTable
CREATE TABLE "PaxType" (
    "id" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "code" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "minAge" INTEGER,
    "maxAge" INTEGER,
    "takesPlace" BOOLEAN NOT NULL DEFAULT true,
    "translations" JSONB NOT NULL DEFAULT '[]',
    "archivedAt" TIMESTAMPTZ(3),

    CONSTRAINT "PaxType_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "City" (
    "id" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "code" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "country" TEXT NOT NULL,
    "latitude" DOUBLE PRECISION,
    "longitude" DOUBLE PRECISION,
    "timeZone" TEXT NOT NULL,
    "translations" JSONB NOT NULL DEFAULT '[]',
    "archivedAt" TIMESTAMPTZ(3),

    CONSTRAINT "City_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Tag" (
    "id" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "kind" "TagKind" NOT NULL,
    "slug" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "description" TEXT,
    "translations" JSONB NOT NULL DEFAULT '[]',
    "archivedAt" TIMESTAMPTZ(3),

    CONSTRAINT "Tag_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "TripTag" (
    "tripId" UUID NOT NULL,
    "tagId" UUID NOT NULL,

    CONSTRAINT "TripTag_pkey" PRIMARY KEY ("tripId","tagId")
);

-- CreateTable
CREATE TABLE "Trip" (
    "id" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "slug" TEXT NOT NULL,
    "code" TEXT,
    "name" TEXT NOT NULL,
    "description" TEXT,
    "brand" TEXT,
    "meetingPoint" TEXT,
    "type" "TripType" NOT NULL,
    "timeZone" TEXT NOT NULL,
    "cityId" UUID,
    "length" INTEGER NOT NULL DEFAULT 1,
    "lengthInMinutes" INTEGER,
    "durations" INTEGER[] DEFAULT ARRAY[]::INTEGER[],
    "bookingCutoffInDays" INTEGER,
    "bookingCutoffInMinutes" INTEGER,
    "allowDeposit" BOOLEAN NOT NULL DEFAULT true,
    "depositRate" INTEGER,
    "depositAmount" BIGINT,
    "depositDayCount" INTEGER,
    "requiredFields" JSONB NOT NULL DEFAULT '{}',
    "media" JSONB NOT NULL DEFAULT '[]',
    "translations" JSONB NOT NULL DEFAULT '[]',
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "archivedAt" TIMESTAMPTZ(3),

    CONSTRAINT "Trip_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "RecurrenceRule" (
    "id" UUID NOT NULL,
    "tripId" UUID NOT NULL,
    "times" TEXT[],
    "weekdays" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "months" INTEGER[] DEFAULT ARRAY[]::INTEGER[],
    "monthDays" INTEGER[] DEFAULT ARRAY[]::INTEGER[],
    "everyWeeks" INTEGER NOT NULL DEFAULT 1,
    "from" TEXT NOT NULL,
    "until" TEXT,
    "except" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "capacity" INTEGER,
    "filledUntil" TEXT,

    CONSTRAINT "RecurrenceRule_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Departure" (
    "id" UUID NOT NULL,
    "tripId" UUID NOT NULL,
    "localStartsAt" TEXT NOT NULL,
    "startsAt" TIMESTAMPTZ(3) NOT NULL,
    "capacity" INTEGER,
    "closed" BOOLEAN NOT NULL DEFAULT false,
    "fromRule" BOOLEAN NOT NULL DEFAULT false,
    "resized" BOOLEAN NOT NULL DEFAULT false,
    "archivedAt" TIMESTAMPTZ(3),

    CONSTRAINT "Departure_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "ProductGroup" (
    "id" UUID NOT NULL,
    "tripId" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "description" TEXT,
    "minChoices" INTEGER NOT NULL DEFAULT 0,
    "maxChoices" INTEGER,
    "position" INTEGER NOT NULL DEFAULT 0,
    "translations" JSONB NOT NULL DEFAULT '[]',
    "archivedAt" TIMESTAMPTZ(3),

    CONSTRAINT "ProductGroup_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Product" (
    "id" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "tripId" UUID,
    "groupId" UUID,
    "name" TEXT NOT NULL,
    "description" TEXT,
    "capacity" INTEGER,
    "poolId" UUID,
    "seatMapId" UUID,
    "taxRateId" UUID,
    "supplierId" UUID,
    "plan" JSONB,
    "position" INTEGER NOT NULL DEFAULT 0,
    "media" JSONB NOT NULL DEFAULT '[]',
    "translations" JSONB NOT NULL DEFAULT '[]',
    "archivedAt" TIMESTAMPTZ(3),

    CONSTRAINT "Product_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Variant" (
    "id" UUID NOT NULL,
    "productId" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "description" TEXT,
    "position" INTEGER NOT NULL DEFAULT 0,
    "translations" JSONB NOT NULL DEFAULT '[]',
    "archivedAt" TIMESTAMPTZ(3),
    "terms" JSONB NOT NULL DEFAULT '{}',

    CONSTRAINT "Variant_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Rate" (
    "id" UUID NOT NULL,
    "variantId" UUID NOT NULL,
    "basis" "RateBasis" NOT NULL DEFAULT 'PER_PERSON',
    "paxType" TEXT,
    "minPax" INTEGER,
    "maxPax" INTEGER,
    "duration" INTEGER,
    "validFrom" TEXT,
    "validTo" TEXT,
    "departureId" UUID,
    "currency" TEXT NOT NULL,
    "price" BIGINT NOT NULL,
    "netPrice" BIGINT,
    "minPrice" BIGINT,

    CONSTRAINT "Rate_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "TaxRate" (
    "id" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "rate" INTEGER NOT NULL,
    "included" BOOLEAN NOT NULL DEFAULT true,
    "archivedAt" TIMESTAMPTZ(3),

    CONSTRAINT "TaxRate_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Pool" (
    "id" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "capacity" INTEGER NOT NULL,
    "archivedAt" TIMESTAMPTZ(3),

    CONSTRAINT "Pool_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "SeatMap" (
    "id" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "selectionMode" "SeatSelectionMode" NOT NULL DEFAULT 'MANUAL',
    "seats" JSONB NOT NULL,
    "archivedAt" TIMESTAMPTZ(3),

    CONSTRAINT "SeatMap_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "PromoCode" (
    "id" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "code" TEXT NOT NULL,
    "rateOff" INTEGER,
    "amountOff" BIGINT,
    "currency" TEXT NOT NULL,
    "validFrom" TEXT,
    "validTo" TEXT,
    "tripIds" UUID[] DEFAULT ARRAY[]::UUID[],
    "maxUses" INTEGER,
    "uses" INTEGER NOT NULL DEFAULT 0,
    "archivedAt" TIMESTAMPTZ(3),

    CONSTRAINT "PromoCode_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Brand" (
    "id" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "code" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "email" TEXT,
    "archivedAt" TIMESTAMPTZ(3),

    CONSTRAINT "Brand_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Supplier" (
    "id" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "email" TEXT NOT NULL,
    "dailyReport" BOOLEAN NOT NULL DEFAULT false,
    "reportedFor" TEXT,
    "archivedAt" TIMESTAMPTZ(3),

    CONSTRAINT "Supplier_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Client" (
    "id" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "sandbox" BOOLEAN NOT NULL DEFAULT false,
    "email" TEXT NOT NULL,
    "firstName" TEXT NOT NULL,
    "lastName" TEXT NOT NULL,
    "companyName" TEXT,
    "phone" TEXT,
    "uniqueId" TEXT,
    "address" TEXT,
    "country" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Client_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "ClientContact" (
    "id" UUID NOT NULL,
    "clientId" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "email" TEXT NOT NULL,
    "invoices" BOOLEAN NOT NULL DEFAULT false,
    "paymentReceipts" BOOLEAN NOT NULL DEFAULT false,
    "orderConfirmations" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "ClientContact_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Group" (
    "id" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "contactName" TEXT,
    "contactEmail" TEXT,
    "contactPhone" TEXT,

    CONSTRAINT "Group_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "GroupMessage" (
    "id" UUID NOT NULL,
    "groupId" UUID NOT NULL,
    "subject" TEXT NOT NULL,
    "body" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "updatedAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "GroupMessage_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Enrollment" (
    "id" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "sandbox" BOOLEAN NOT NULL,
    "status" "EnrollmentStatus" NOT NULL,
    "pauseReason" "PauseReason",
    "clientId" UUID NOT NULL,
    "userId" UUID,
    "apiKeyId" UUID,
    "contact" JSONB NOT NULL,
    "productId" UUID NOT NULL,
    "quantity" INTEGER NOT NULL,
    "currency" TEXT NOT NULL,
    "terms" JSONB NOT NULL,
    "nextProductId" UUID,
    "nextQuantity" INTEGER,
    "onAccount" BOOLEAN NOT NULL,
    "startsAt" TIMESTAMPTZ(3) NOT NULL,
    "timeZone" TEXT NOT NULL,
    "anchorAt" TIMESTAMPTZ(3) NOT NULL,
    "elapsed" INTEGER NOT NULL,
    "endsAt" TIMESTAMPTZ(3),
    "reviewAt" TIMESTAMPTZ(3),
    "billingError" TEXT,
    "idempotencyKey" TEXT,
    "inputHash" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Enrollment_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Period" (
    "id" UUID NOT NULL,
    "enrollmentId" UUID NOT NULL,
    "productId" UUID NOT NULL,
    "start" TIMESTAMPTZ(3) NOT NULL,
    "end" TIMESTAMPTZ(3) NOT NULL,
    "isTrial" BOOLEAN NOT NULL,
    "billsAtEnd" BOOLEAN NOT NULL,
    "usage" INTEGER NOT NULL,
    "orderId" UUID,
    "dueAt" TIMESTAMPTZ(3),

    CONSTRAINT "Period_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "UsageReport" (
    "id" UUID NOT NULL,
    "enrollmentId" UUID NOT NULL,
    "periodId" UUID NOT NULL,
    "units" INTEGER NOT NULL,
    "idempotencyKey" TEXT NOT NULL,
    "reportedAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "UsageReport_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "PassUse" (
    "orderId" UUID NOT NULL,
    "enrollmentId" UUID NOT NULL,
    "places" INTEGER NOT NULL,

    CONSTRAINT "PassUse_pkey" PRIMARY KEY ("orderId")
);

-- CreateTable
CREATE TABLE "Event" (
    "id" BIGSERIAL NOT NULL,
    "workspaceId" UUID,
    "name" TEXT NOT NULL,
    "orderId" UUID,
    "actorId" UUID,
    "actorKind" TEXT,
    "address" TEXT,
    "data" JSONB NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "processedAt" TIMESTAMPTZ(3),
    "failures" INTEGER NOT NULL DEFAULT 0,
    "error" TEXT,
    "retryAt" TIMESTAMPTZ(3),
    "audited" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "Event_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Heartbeat" (
    "workerId" TEXT NOT NULL,
    "seenAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Heartbeat_pkey" PRIMARY KEY ("workerId")
);

-- CreateTable
CREATE TABLE "File" (
    "id" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "orderId" UUID,
    "bookingId" UUID,
    "participantId" UUID,
    "filename" TEXT NOT NULL,
    "contentType" TEXT NOT NULL,
    "size" INTEGER NOT NULL,
    "content" BYTEA NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "File_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Stock" (
    "key" TEXT NOT NULL,
    "workspaceId" UUID NOT NULL,
    "kind" "StockKind" NOT NULL,
    "ownerId" UUID NOT NULL,
    "departureId" UUID NOT NULL,
    "startsAt" TIMESTAMPTZ(3) NOT NULL,
    "endsAt" TIMESTAMPTZ(3) NOT NULL,
    "capacity" INTEGER,
    "taken" INTEGER NOT NULL,

    CONSTRAINT "Stock_pkey" PRIMARY KEY ("key")
);

-- CreateTable
CREATE TABLE "Hold" (
    "orderId" UUID NOT NULL,
    "stockKey" TEXT NOT NULL,
    "places" INTEGER NOT NULL,

    CONSTRAINT "Hold_pkey" PRIMARY KEY ("orderId","stockKey")
);

-- CreateTable
CREATE TABLE "SeatHold" (
    "seatMapId" UUID NOT NULL,
    "scopeId" UUID NOT NULL,
    "startsAt" TIMESTAMPTZ(3) NOT NULL,
    "endsAt" TIMESTAMPTZ(3) NOT NULL,
    "label" TEXT NOT NULL,
    "orderId" UUID NOT NULL,

    CONSTRAINT "SeatHold_pkey" PRIMARY KEY ("seatMapId","scopeId","startsAt","label")
);

-- CreateTable
CREATE TABLE "Invoice" (
    "id" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "sandbox" BOOLEAN NOT NULL,
    "orderId" UUID NOT NULL,
    "kind" "InvoiceKind" NOT NULL,
    "sequence" INTEGER NOT NULL,
    "creditsId" UUID,
    "seller" JSONB NOT NULL,
    "buyer" JSONB NOT NULL,
    "lines" JSONB NOT NULL,
    "currency" TEXT NOT NULL,
    "tax" BIGINT NOT NULL,
    "total" BIGINT NOT NULL,
    "customerReference" TEXT,
    "note" TEXT,
    "issuedOn" TEXT NOT NULL,
    "dueOn" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Invoice_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "InvoiceCounter" (
    "workspaceId" UUID NOT NULL,
    "sandbox" BOOLEAN NOT NULL,
    "last" INTEGER NOT NULL,

    CONSTRAINT "InvoiceCounter_pkey" PRIMARY KEY ("workspaceId","sandbox")
);

-- CreateTable
CREATE TABLE "Action" (
    "id" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "code" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "color" TEXT,
    "activeSince" TIMESTAMPTZ(3),
    "managed" BOOLEAN NOT NULL DEFAULT false,
    "channel" "Channel" NOT NULL,
    "content" JSONB NOT NULL,
    "sealed" TEXT,
    "priority" INTEGER NOT NULL DEFAULT 0,
    "priorityGroup" TEXT,
    "dispatcherId" UUID,
    "segmentIds" UUID[] DEFAULT ARRAY[]::UUID[],
    "deletedAt" TIMESTAMPTZ(3),
    "partnerId" UUID,
    "sandbox" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "Action_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Trigger" (
    "id" UUID NOT NULL,
    "actionId" UUID NOT NULL,
    "kind" "TriggerKind" NOT NULL,
    "event" TEXT,
    "placement" TEXT,
    "minutesBefore" INTEGER,
    "conditions" JSONB NOT NULL DEFAULT '[]',
    "filter" JSONB,

    CONSTRAINT "Trigger_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "ScheduleCursor" (
    "workspaceId" UUID NOT NULL,
    "doneThrough" TEXT NOT NULL,
    "runningThrough" TEXT,
    "afterOrderId" UUID,

    CONSTRAINT "ScheduleCursor_pkey" PRIMARY KEY ("workspaceId")
);

-- CreateTable
CREATE TABLE "DepartureMark" (
    "orderId" UUID NOT NULL,
    "startsAt" TIMESTAMPTZ(3) NOT NULL,
    "minutesBefore" INTEGER NOT NULL,

    CONSTRAINT "DepartureMark_pkey" PRIMARY KEY ("orderId","startsAt","minutesBefore")
);

-- CreateTable
CREATE TABLE "Dispatcher" (
    "id" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "type" "DispatcherType" NOT NULL,
    "enabled" BOOLEAN NOT NULL DEFAULT true,
    "events" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "brand" TEXT,
    "priority" INTEGER NOT NULL DEFAULT 0,
    "sealed" TEXT NOT NULL,

    CONSTRAINT "Dispatcher_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Segment" (
    "id" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "color" TEXT,
    "filter" JSONB,

    CONSTRAINT "Segment_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "SegmentMember" (
    "segmentId" UUID NOT NULL,
    "clientId" UUID NOT NULL,

    CONSTRAINT "SegmentMember_pkey" PRIMARY KEY ("clientId","segmentId")
);

-- CreateTable
CREATE TABLE "Delivery" (
    "id" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "key" TEXT NOT NULL,
    "actionId" UUID NOT NULL,
    "dispatcherId" UUID,
    "via" "DispatcherType",
    "event" TEXT NOT NULL,
    "orderId" UUID,
    "clientId" UUID,
    "remindsOf" TIMESTAMPTZ(3),
    "sandbox" BOOLEAN NOT NULL,
    "channel" "Channel" NOT NULL,
    "recipient" TEXT NOT NULL,
    "message" JSONB,
    "status" "DeliveryStatus" NOT NULL DEFAULT 'QUEUED',
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "priorAttempts" INTEGER NOT NULL DEFAULT 0,
    "maxAttempts" INTEGER,
    "partsSent" INTEGER NOT NULL DEFAULT 0,
    "nextAttemptAt" TIMESTAMPTZ(3),
    "providerId" TEXT,
    "error" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Delivery_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "DeliveryStep" (
    "id" BIGSERIAL NOT NULL,
    "deliveryId" UUID NOT NULL,
    "status" "DeliveryStatus" NOT NULL,
    "attempt" INTEGER,
    "httpStatus" INTEGER,
    "detail" TEXT,
    "nextAttemptAt" TIMESTAMPTZ(3),
    "at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "DeliveryStep_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "DeliveryProvider" (
    "id" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "type" TEXT NOT NULL,
    "adapterKey" TEXT NOT NULL,
    "configuration" JSONB NOT NULL,

    CONSTRAINT "DeliveryProvider_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Order" (
    "id" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "sandbox" BOOLEAN NOT NULL,
    "code" TEXT NOT NULL,
    "publicToken" TEXT NOT NULL,
    "status" "OrderStatus" NOT NULL,
    "origin" "OrderOrigin" NOT NULL,
    "apiKeyId" UUID,
    "userId" UUID,
    "clientId" UUID NOT NULL,
    "contact" JSONB NOT NULL,
    "tripId" UUID,
    "tripName" TEXT,
    "brand" TEXT,
    "meetingPoint" TEXT,
    "departureId" UUID,
    "timeZone" TEXT NOT NULL,
    "startsAt" TIMESTAMPTZ(3),
    "endsAt" TIMESTAMPTZ(3),
    "startingOn" TEXT,
    "endingOn" TEXT,
    "duration" INTEGER,
    "currency" TEXT NOT NULL,
    "discount" BIGINT NOT NULL,
    "tax" BIGINT NOT NULL,
    "total" BIGINT NOT NULL,
    "paid" BIGINT NOT NULL,
    "refunded" BIGINT NOT NULL,
    "fullyPaidAt" TIMESTAMPTZ(3),
    "paymentIntention" "PaymentIntention" NOT NULL,
    "depositAmount" BIGINT,
    "balanceDueOn" TEXT,
    "promoCodeId" UUID,
    "promoCode" TEXT,
    "promoRateOff" INTEGER,
    "promoAmountOff" BIGINT,
    "groupId" UUID,
    "customerReference" TEXT,
    "expiresAt" TIMESTAMPTZ(3),
    "expired" BOOLEAN NOT NULL,
    "completedAt" TIMESTAMPTZ(3),
    "conflicts" JSONB NOT NULL,
    "externalReferences" JSONB NOT NULL DEFAULT '[]',
    "cancelReason" TEXT,
    "idempotencyKey" TEXT,
    "inputHash" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "partnerId" UUID,
    "resale" JSONB NOT NULL,
    "cancellationFee" BIGINT NOT NULL,
    "movedFrom" TIMESTAMPTZ(3),
    "awaitsTickets" BOOLEAN NOT NULL,
    "ticketsDueAt" TIMESTAMPTZ(3),

    CONSTRAINT "Order_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Booking" (
    "id" UUID NOT NULL,
    "orderId" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "productId" UUID,
    "productName" TEXT NOT NULL,
    "variantId" UUID,
    "variantName" TEXT NOT NULL,
    "participantIds" UUID[],
    "places" INTEGER NOT NULL,
    "seats" TEXT[],
    "sitterIds" UUID[],
    "rates" JSONB NOT NULL,
    "charges" JSONB NOT NULL,
    "subtotal" BIGINT NOT NULL,
    "discount" BIGINT NOT NULL,
    "taxName" TEXT,
    "taxRate" INTEGER NOT NULL,
    "taxIncluded" BOOLEAN NOT NULL,
    "tax" BIGINT NOT NULL,
    "total" BIGINT NOT NULL,
    "terms" JSONB NOT NULL,

    CONSTRAINT "Booking_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Participant" (
    "id" UUID NOT NULL,
    "orderId" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "type" TEXT NOT NULL,
    "name" TEXT,
    "email" TEXT,
    "phone" TEXT,
    "gender" TEXT,
    "nationality" TEXT,
    "address" TEXT,
    "dateOfBirth" TEXT,
    "passportNumber" TEXT,
    "passportCountry" TEXT,
    "passportExpiresOn" TEXT,
    "inputFields" JSONB NOT NULL,
    "ticketSecret" TEXT NOT NULL,
    "admittedAt" TIMESTAMPTZ(3),

    CONSTRAINT "Participant_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "TimelineEntry" (
    "eventId" BIGINT NOT NULL,
    "orderId" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "actorId" UUID,
    "data" JSONB NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "TimelineEntry_pkey" PRIMARY KEY ("orderId","eventId")
);

-- CreateTable
CREATE TABLE "Partner" (
    "id" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "email" TEXT NOT NULL,
    "tripIds" JSONB,
    "commissionRate" INTEGER NOT NULL,
    "usesNetPrices" BOOLEAN NOT NULL,
    "branding" JSONB,
    "archivedAt" TIMESTAMPTZ(3),

    CONSTRAINT "Partner_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "PaymentProvider" (
    "id" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "type" "ProviderType" NOT NULL,
    "sealed" TEXT NOT NULL,

    CONSTRAINT "PaymentProvider_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "PaymentAttempt" (
    "id" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "orderId" UUID NOT NULL,
    "provider" "ProviderType" NOT NULL,
    "reference" TEXT NOT NULL,
    "externalId" TEXT,
    "amount" BIGINT NOT NULL,
    "currency" TEXT NOT NULL,
    "status" "AttemptStatus" NOT NULL DEFAULT 'OPEN',
    "url" TEXT,
    "formData" JSONB,
    "error" TEXT,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,
    "checkAt" TIMESTAMPTZ(3),
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "PaymentAttempt_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Payment" (
    "id" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "orderId" UUID NOT NULL,
    "attemptId" UUID,
    "giftCertificateId" UUID,
    "provider" "ProviderType",
    "method" TEXT NOT NULL,
    "amount" BIGINT NOT NULL,
    "currency" TEXT NOT NULL,
    "refunded" BIGINT NOT NULL DEFAULT 0,
    "reference" TEXT,
    "maskedCard" TEXT,
    "idempotencyKey" TEXT,
    "paidAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Payment_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Refund" (
    "id" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "orderId" UUID NOT NULL,
    "paymentId" UUID NOT NULL,
    "amount" BIGINT NOT NULL,
    "currency" TEXT NOT NULL,
    "status" "RefundStatus" NOT NULL DEFAULT 'PENDING',
    "reason" TEXT,
    "externalId" TEXT,
    "error" TEXT,
    "idempotencyKey" TEXT,
    "unsent" BOOLEAN NOT NULL DEFAULT false,
    "doubtTold" BOOLEAN NOT NULL DEFAULT false,
    "checkAt" TIMESTAMPTZ(3),
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Refund_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "GiftCertificate" (
    "id" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "sandbox" BOOLEAN NOT NULL,
    "orderId" UUID NOT NULL,
    "code" TEXT NOT NULL,
    "amount" BIGINT NOT NULL,
    "balance" BIGINT NOT NULL DEFAULT 0,
    "currency" TEXT NOT NULL,
    "recipientName" TEXT,
    "message" TEXT,
    "issuedAt" TIMESTAMPTZ(3),

    CONSTRAINT "GiftCertificate_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Quotation" (
    "id" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "sandbox" BOOLEAN NOT NULL,
    "code" TEXT NOT NULL,
    "publicToken" TEXT NOT NULL,
    "status" "QuotationStatus" NOT NULL DEFAULT 'REQUESTED',
    "contact" JSONB NOT NULL,
    "request" TEXT,
    "title" TEXT,
    "selection" JSONB,
    "price" BIGINT,
    "currency" TEXT NOT NULL,
    "note" TEXT,
    "expiresAt" TIMESTAMPTZ(3),
    "orderId" UUID,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Quotation_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "WaitingEntry" (
    "id" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "sandbox" BOOLEAN NOT NULL,
    "departureId" UUID NOT NULL,
    "publicToken" TEXT NOT NULL,
    "status" "WaitingStatus" NOT NULL DEFAULT 'WAITING',
    "origin" "OrderOrigin" NOT NULL,
    "apiKeyId" UUID,
    "userId" UUID,
    "email" TEXT NOT NULL,
    "contact" JSONB NOT NULL,
    "selection" JSONB NOT NULL,
    "participants" JSONB NOT NULL,
    "paymentIntention" "PaymentIntention" NOT NULL,
    "places" INTEGER NOT NULL,
    "orderId" UUID,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "WaitingEntry_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Workspace" (
    "id" UUID NOT NULL,
    "slug" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "email" TEXT NOT NULL,
    "currency" TEXT NOT NULL,
    "timeZone" TEXT NOT NULL,
    "language" TEXT NOT NULL DEFAULT 'en',
    "country" TEXT,
    "depositRate" INTEGER,
    "depositAmount" BIGINT,
    "depositDayCount" INTEGER NOT NULL DEFAULT 0,
    "address" TEXT,
    "taxId" TEXT,
    "paymentProvider" "ProviderType",
    "holdMinutes" INTEGER NOT NULL DEFAULT 30,
    "offerMinutes" INTEGER NOT NULL DEFAULT 720,
    "requiredFields" JSONB NOT NULL DEFAULT '{}',
    "catalogVersion" INTEGER NOT NULL DEFAULT 1,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Workspace_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE UNIQUE INDEX "User_workspaceId_email_key" ON "User"("workspaceId", "email");

-- CreateIndex
CREATE UNIQUE INDEX "User_server_email_key" ON "User"("email") WHERE ("workspaceId" IS NULL);

-- CreateIndex
CREATE UNIQUE INDEX "Role_workspaceId_name_key" ON "Role"("workspaceId", "name");

-- CreateIndex
CREATE INDEX "Session_userId_idx" ON "Session"("userId");

-- CreateIndex
CREATE UNIQUE INDEX "AccessToken_hash_key" ON "AccessToken"("hash");

-- CreateIndex
CREATE INDEX "AccessToken_userId_idx" ON "AccessToken"("userId");

-- CreateIndex
CREATE INDEX "SingleUseToken_userId_idx" ON "SingleUseToken"("userId");

-- CreateIndex
CREATE UNIQUE INDEX "Passkey_credentialId_key" ON "Passkey"("credentialId");

-- CreateIndex
CREATE INDEX "Passkey_userId_idx" ON "Passkey"("userId");

-- CreateIndex
CREATE UNIQUE INDEX "ApiKey_hash_key" ON "ApiKey"("hash");

-- CreateIndex
CREATE INDEX "ApiKey_workspaceId_idx" ON "ApiKey"("workspaceId");

-- CreateIndex
CREATE INDEX "AuditEntry_workspaceId_seq_idx" ON "AuditEntry"("workspaceId", "seq");

-- CreateIndex
CREATE UNIQUE INDEX "PaxType_workspaceId_code_key" ON "PaxType"("workspaceId", "code");

-- CreateIndex
CREATE UNIQUE INDEX "City_workspaceId_code_key" ON "City"("workspaceId", "code");

-- CreateIndex
CREATE UNIQUE INDEX "Tag_workspaceId_kind_slug_key" ON "Tag"("workspaceId", "kind", "slug");

-- CreateIndex
CREATE INDEX "TripTag_tagId_idx" ON "TripTag"("tagId");

-- CreateIndex
CREATE INDEX "Trip_workspaceId_id_idx" ON "Trip"("workspaceId", "id");

-- CreateIndex
CREATE UNIQUE INDEX "Trip_workspaceId_slug_key" ON "Trip"("workspaceId", "slug");

-- CreateIndex
CREATE INDEX "RecurrenceRule_tripId_idx" ON "RecurrenceRule"("tripId");

-- CreateIndex
CREATE INDEX "Departure_tripId_startsAt_idx" ON "Departure"("tripId", "startsAt");

-- CreateIndex
CREATE UNIQUE INDEX "Departure_tripId_localStartsAt_key" ON "Departure"("tripId", "localStartsAt");

-- CreateIndex
CREATE INDEX "ProductGroup_tripId_idx" ON "ProductGroup"("tripId");

-- CreateIndex
CREATE INDEX "Product_tripId_idx" ON "Product"("tripId");

-- CreateIndex
CREATE INDEX "Variant_productId_idx" ON "Variant"("productId");

-- CreateIndex
CREATE INDEX "Rate_variantId_idx" ON "Rate"("variantId");

-- CreateIndex
CREATE UNIQUE INDEX "TaxRate_workspaceId_name_key" ON "TaxRate"("workspaceId", "name");

-- CreateIndex
CREATE UNIQUE INDEX "Pool_workspaceId_name_key" ON "Pool"("workspaceId", "name");

-- CreateIndex
CREATE UNIQUE INDEX "SeatMap_workspaceId_name_key" ON "SeatMap"("workspaceId", "name");

-- CreateIndex
CREATE UNIQUE INDEX "PromoCode_workspaceId_code_key" ON "PromoCode"("workspaceId", "code");

-- CreateIndex
CREATE UNIQUE INDEX "Brand_workspaceId_code_key" ON "Brand"("workspaceId", "code");

-- CreateIndex
CREATE UNIQUE INDEX "Supplier_workspaceId_name_key" ON "Supplier"("workspaceId", "name");

-- CreateIndex
CREATE INDEX "Client_workspaceId_sandbox_id_idx" ON "Client"("workspaceId", "sandbox", "id");

-- CreateIndex
CREATE UNIQUE INDEX "Client_workspaceId_sandbox_email_key" ON "Client"("workspaceId", "sandbox", "email");

-- CreateIndex
CREATE INDEX "ClientContact_clientId_idx" ON "ClientContact"("clientId");

-- CreateIndex
CREATE INDEX "Group_workspaceId_id_idx" ON "Group"("workspaceId", "id");

-- CreateIndex
CREATE INDEX "GroupMessage_groupId_idx" ON "GroupMessage"("groupId");

-- CreateIndex
CREATE INDEX "Enrollment_workspaceId_sandbox_id_idx" ON "Enrollment"("workspaceId", "sandbox", "id");

-- CreateIndex
CREATE INDEX "Enrollment_workspaceId_reviewAt_idx" ON "Enrollment"("workspaceId", "reviewAt") WHERE ("reviewAt" IS NOT NULL);

-- CreateIndex
CREATE INDEX "Enrollment_clientId_idx" ON "Enrollment"("clientId");

-- CreateIndex
CREATE INDEX "Enrollment_userId_idx" ON "Enrollment"("userId") WHERE ("userId" IS NOT NULL);

-- CreateIndex
CREATE UNIQUE INDEX "Enrollment_workspaceId_idempotencyKey_key" ON "Enrollment"("workspaceId", "idempotencyKey") WHERE ("idempotencyKey" IS NOT NULL);

-- CreateIndex
CREATE UNIQUE INDEX "Period_orderId_key" ON "Period"("orderId");

-- CreateIndex
CREATE UNIQUE INDEX "Period_enrollmentId_start_key" ON "Period"("enrollmentId", "start");

-- CreateIndex
CREATE UNIQUE INDEX "UsageReport_enrollmentId_idempotencyKey_key" ON "UsageReport"("enrollmentId", "idempotencyKey");

-- CreateIndex
CREATE INDEX "PassUse_enrollmentId_idx" ON "PassUse"("enrollmentId");

-- CreateIndex
CREATE INDEX "Event_waiting_idx" ON "Event"("id") WHERE ("processedAt" IS NULL);

-- CreateIndex
CREATE INDEX "Event_processedAt_idx" ON "Event"("processedAt") WHERE ("processedAt" IS NOT NULL);

-- CreateIndex
CREATE INDEX "File_orderId_idx" ON "File"("orderId");

-- CreateIndex
CREATE INDEX "Stock_departureId_idx" ON "Stock"("departureId");

-- CreateIndex
CREATE INDEX "Stock_ownerId_endsAt_idx" ON "Stock"("ownerId", "endsAt");

-- CreateIndex
CREATE INDEX "Stock_workspaceId_endsAt_idx" ON "Stock"("workspaceId", "endsAt");

-- CreateIndex
CREATE INDEX "SeatHold_seatMapId_scopeId_endsAt_idx" ON "SeatHold"("seatMapId", "scopeId", "endsAt");

-- CreateIndex
CREATE INDEX "SeatHold_orderId_idx" ON "SeatHold"("orderId");

-- CreateIndex
CREATE INDEX "Invoice_orderId_idx" ON "Invoice"("orderId");

-- CreateIndex
CREATE UNIQUE INDEX "Invoice_workspaceId_sandbox_sequence_key" ON "Invoice"("workspaceId", "sandbox", "sequence");

-- CreateIndex
CREATE UNIQUE INDEX "Action_workspaceId_code_key" ON "Action"("workspaceId", "code") WHERE ("deletedAt" IS NULL);

-- CreateIndex
CREATE INDEX "Trigger_actionId_idx" ON "Trigger"("actionId");

-- CreateIndex
CREATE UNIQUE INDEX "Dispatcher_workspaceId_name_key" ON "Dispatcher"("workspaceId", "name");

-- CreateIndex
CREATE UNIQUE INDEX "Segment_workspaceId_name_key" ON "Segment"("workspaceId", "name");

-- CreateIndex
CREATE INDEX "SegmentMember_segmentId_idx" ON "SegmentMember"("segmentId");

-- CreateIndex
CREATE UNIQUE INDEX "Delivery_key_key" ON "Delivery"("key");

-- CreateIndex
CREATE INDEX "Delivery_workspaceId_id_idx" ON "Delivery"("workspaceId", "id");

-- CreateIndex
CREATE INDEX "Delivery_workspaceId_status_id_idx" ON "Delivery"("workspaceId", "status", "id");

-- CreateIndex
CREATE INDEX "Delivery_workspaceId_createdAt_actionId_status_channel_idx" ON "Delivery"("workspaceId", "createdAt", "actionId", "status", "channel");

-- CreateIndex
CREATE INDEX "Delivery_actionId_id_idx" ON "Delivery"("actionId", "id");

-- CreateIndex
CREATE INDEX "Delivery_orderId_idx" ON "Delivery"("orderId");

-- CreateIndex
CREATE INDEX "Delivery_clientId_idx" ON "Delivery"("clientId");

-- CreateIndex
CREATE INDEX "Delivery_providerId_idx" ON "Delivery"("providerId") WHERE ("providerId" IS NOT NULL);

-- CreateIndex
CREATE INDEX "DeliveryStep_deliveryId_idx" ON "DeliveryStep"("deliveryId");

-- CreateIndex
CREATE INDEX "DeliveryProvider_workspaceId_idx" ON "DeliveryProvider"("workspaceId");

-- CreateIndex
CREATE UNIQUE INDEX "Order_publicToken_key" ON "Order"("publicToken");

-- CreateIndex
CREATE INDEX "Order_workspaceId_sandbox_id_idx" ON "Order"("workspaceId", "sandbox", "id");

-- CreateIndex
CREATE INDEX "Order_workspaceId_sandbox_status_id_idx" ON "Order"("workspaceId", "sandbox", "status", "id");

-- CreateIndex
CREATE INDEX "Order_clientId_idx" ON "Order"("clientId");

-- CreateIndex
CREATE INDEX "Order_departureId_idx" ON "Order"("departureId");

-- CreateIndex
CREATE INDEX "Order_userId_idx" ON "Order"("userId") WHERE ("userId" IS NOT NULL);

-- CreateIndex
CREATE INDEX "Order_groupId_idx" ON "Order"("groupId") WHERE ("groupId" IS NOT NULL);

-- CreateIndex
CREATE INDEX "Order_expiresAt_idx" ON "Order"("expiresAt") WHERE ("expiresAt" IS NOT NULL);

-- CreateIndex
CREATE INDEX "Order_workspaceId_startsAt_idx" ON "Order"("workspaceId", "startsAt");

-- CreateIndex
CREATE INDEX "Order_partnerId_id_idx" ON "Order"("partnerId", "id") WHERE ("partnerId" IS NOT NULL);

-- CreateIndex
CREATE INDEX "Order_ticketsDueAt_idx" ON "Order"("ticketsDueAt") WHERE ("ticketsDueAt" IS NOT NULL);

-- CreateIndex
CREATE UNIQUE INDEX "Order_workspaceId_code_key" ON "Order"("workspaceId", "code");

-- CreateIndex
CREATE UNIQUE INDEX "Order_workspaceId_idempotencyKey_key" ON "Order"("workspaceId", "idempotencyKey") WHERE ("idempotencyKey" IS NOT NULL);

-- CreateIndex
CREATE INDEX "Booking_orderId_idx" ON "Booking"("orderId");

-- CreateIndex
CREATE INDEX "Participant_orderId_idx" ON "Participant"("orderId");

-- CreateIndex
CREATE INDEX "Partner_workspaceId_idx" ON "Partner"("workspaceId");

-- CreateIndex
CREATE UNIQUE INDEX "PaymentProvider_workspaceId_type_key" ON "PaymentProvider"("workspaceId", "type");

-- CreateIndex
CREATE UNIQUE INDEX "PaymentAttempt_reference_key" ON "PaymentAttempt"("reference");

-- CreateIndex
CREATE INDEX "PaymentAttempt_orderId_idx" ON "PaymentAttempt"("orderId");

-- CreateIndex
CREATE INDEX "PaymentAttempt_externalId_idx" ON "PaymentAttempt"("externalId");

-- CreateIndex
CREATE INDEX "PaymentAttempt_checkAt_idx" ON "PaymentAttempt"("checkAt") WHERE ("checkAt" IS NOT NULL);

-- CreateIndex
CREATE UNIQUE INDEX "Payment_attemptId_key" ON "Payment"("attemptId");

-- CreateIndex
CREATE INDEX "Payment_giftCertificateId_idx" ON "Payment"("giftCertificateId");

-- CreateIndex
CREATE UNIQUE INDEX "Payment_orderId_idempotencyKey_key" ON "Payment"("orderId", "idempotencyKey");

-- CreateIndex
CREATE INDEX "Refund_orderId_idx" ON "Refund"("orderId");

-- CreateIndex
CREATE INDEX "Refund_paymentId_idx" ON "Refund"("paymentId");

-- CreateIndex
CREATE INDEX "Refund_checkAt_idx" ON "Refund"("checkAt") WHERE ("checkAt" IS NOT NULL);

-- CreateIndex
CREATE UNIQUE INDEX "GiftCertificate_orderId_key" ON "GiftCertificate"("orderId");

-- CreateIndex
CREATE UNIQUE INDEX "GiftCertificate_workspaceId_code_key" ON "GiftCertificate"("workspaceId", "code");

-- CreateIndex
CREATE UNIQUE INDEX "Quotation_publicToken_key" ON "Quotation"("publicToken");

-- CreateIndex
CREATE UNIQUE INDEX "Quotation_orderId_key" ON "Quotation"("orderId");

-- CreateIndex
CREATE INDEX "Quotation_workspaceId_id_idx" ON "Quotation"("workspaceId", "id");

-- CreateIndex
CREATE UNIQUE INDEX "WaitingEntry_publicToken_key" ON "WaitingEntry"("publicToken");

-- CreateIndex
CREATE UNIQUE INDEX "WaitingEntry_orderId_key" ON "WaitingEntry"("orderId");

-- CreateIndex
CREATE INDEX "WaitingEntry_departureId_idx" ON "WaitingEntry"("departureId");

-- CreateIndex
CREATE INDEX "WaitingEntry_workspaceId_id_idx" ON "WaitingEntry"("workspaceId", "id");

-- CreateIndex
CREATE UNIQUE INDEX "WaitingEntry_departureId_sandbox_email_key" ON "WaitingEntry"("departureId", "sandbox", "email") WHERE ("status" = 'WAITING');

-- CreateIndex
CREATE UNIQUE INDEX "Workspace_slug_key" ON "Workspace"("slug");

-- AddForeignKey
ALTER TABLE "User" ADD CONSTRAINT "User_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Session" ADD CONSTRAINT "Session_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "AccessToken" ADD CONSTRAINT "AccessToken_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Passkey" ADD CONSTRAINT "Passkey_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ApiKey" ADD CONSTRAINT "ApiKey_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "PaxType" ADD CONSTRAINT "PaxType_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "City" ADD CONSTRAINT "City_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Tag" ADD CONSTRAINT "Tag_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "TripTag" ADD CONSTRAINT "TripTag_tripId_fkey" FOREIGN KEY ("tripId") REFERENCES "Trip"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "TripTag" ADD CONSTRAINT "TripTag_tagId_fkey" FOREIGN KEY ("tagId") REFERENCES "Tag"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Trip" ADD CONSTRAINT "Trip_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Trip" ADD CONSTRAINT "Trip_cityId_fkey" FOREIGN KEY ("cityId") REFERENCES "City"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "RecurrenceRule" ADD CONSTRAINT "RecurrenceRule_tripId_fkey" FOREIGN KEY ("tripId") REFERENCES "Trip"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Departure" ADD CONSTRAINT "Departure_tripId_fkey" FOREIGN KEY ("tripId") REFERENCES "Trip"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ProductGroup" ADD CONSTRAINT "ProductGroup_tripId_fkey" FOREIGN KEY ("tripId") REFERENCES "Trip"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Product" ADD CONSTRAINT "Product_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Product" ADD CONSTRAINT "Product_tripId_fkey" FOREIGN KEY ("tripId") REFERENCES "Trip"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Product" ADD CONSTRAINT "Product_groupId_fkey" FOREIGN KEY ("groupId") REFERENCES "ProductGroup"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Product" ADD CONSTRAINT "Product_poolId_fkey" FOREIGN KEY ("poolId") REFERENCES "Pool"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Product" ADD CONSTRAINT "Product_seatMapId_fkey" FOREIGN KEY ("seatMapId") REFERENCES "SeatMap"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Product" ADD CONSTRAINT "Product_taxRateId_fkey" FOREIGN KEY ("taxRateId") REFERENCES "TaxRate"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Product" ADD CONSTRAINT "Product_supplierId_fkey" FOREIGN KEY ("supplierId") REFERENCES "Supplier"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Variant" ADD CONSTRAINT "Variant_productId_fkey" FOREIGN KEY ("productId") REFERENCES "Product"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Rate" ADD CONSTRAINT "Rate_variantId_fkey" FOREIGN KEY ("variantId") REFERENCES "Variant"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Rate" ADD CONSTRAINT "Rate_departureId_fkey" FOREIGN KEY ("departureId") REFERENCES "Departure"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "TaxRate" ADD CONSTRAINT "TaxRate_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Pool" ADD CONSTRAINT "Pool_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "SeatMap" ADD CONSTRAINT "SeatMap_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "PromoCode" ADD CONSTRAINT "PromoCode_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Brand" ADD CONSTRAINT "Brand_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Supplier" ADD CONSTRAINT "Supplier_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Client" ADD CONSTRAINT "Client_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ClientContact" ADD CONSTRAINT "ClientContact_clientId_fkey" FOREIGN KEY ("clientId") REFERENCES "Client"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "GroupMessage" ADD CONSTRAINT "GroupMessage_groupId_fkey" FOREIGN KEY ("groupId") REFERENCES "Group"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Enrollment" ADD CONSTRAINT "Enrollment_clientId_fkey" FOREIGN KEY ("clientId") REFERENCES "Client"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Period" ADD CONSTRAINT "Period_enrollmentId_fkey" FOREIGN KEY ("enrollmentId") REFERENCES "Enrollment"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Period" ADD CONSTRAINT "Period_orderId_fkey" FOREIGN KEY ("orderId") REFERENCES "Order"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "UsageReport" ADD CONSTRAINT "UsageReport_periodId_fkey" FOREIGN KEY ("periodId") REFERENCES "Period"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "PassUse" ADD CONSTRAINT "PassUse_orderId_fkey" FOREIGN KEY ("orderId") REFERENCES "Order"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "PassUse" ADD CONSTRAINT "PassUse_enrollmentId_fkey" FOREIGN KEY ("enrollmentId") REFERENCES "Enrollment"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Hold" ADD CONSTRAINT "Hold_orderId_fkey" FOREIGN KEY ("orderId") REFERENCES "Order"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Hold" ADD CONSTRAINT "Hold_stockKey_fkey" FOREIGN KEY ("stockKey") REFERENCES "Stock"("key") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "SeatHold" ADD CONSTRAINT "SeatHold_orderId_fkey" FOREIGN KEY ("orderId") REFERENCES "Order"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Invoice" ADD CONSTRAINT "Invoice_orderId_fkey" FOREIGN KEY ("orderId") REFERENCES "Order"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Action" ADD CONSTRAINT "Action_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Action" ADD CONSTRAINT "Action_dispatcherId_fkey" FOREIGN KEY ("dispatcherId") REFERENCES "Dispatcher"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Trigger" ADD CONSTRAINT "Trigger_actionId_fkey" FOREIGN KEY ("actionId") REFERENCES "Action"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Dispatcher" ADD CONSTRAINT "Dispatcher_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Segment" ADD CONSTRAINT "Segment_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "SegmentMember" ADD CONSTRAINT "SegmentMember_segmentId_fkey" FOREIGN KEY ("segmentId") REFERENCES "Segment"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "SegmentMember" ADD CONSTRAINT "SegmentMember_clientId_fkey" FOREIGN KEY ("clientId") REFERENCES "Client"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Delivery" ADD CONSTRAINT "Delivery_actionId_fkey" FOREIGN KEY ("actionId") REFERENCES "Action"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Delivery" ADD CONSTRAINT "Delivery_orderId_fkey" FOREIGN KEY ("orderId") REFERENCES "Order"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "DeliveryStep" ADD CONSTRAINT "DeliveryStep_deliveryId_fkey" FOREIGN KEY ("deliveryId") REFERENCES "Delivery"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Order" ADD CONSTRAINT "Order_clientId_fkey" FOREIGN KEY ("clientId") REFERENCES "Client"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Order" ADD CONSTRAINT "Order_departureId_fkey" FOREIGN KEY ("departureId") REFERENCES "Departure"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Order" ADD CONSTRAINT "Order_groupId_fkey" FOREIGN KEY ("groupId") REFERENCES "Group"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Booking" ADD CONSTRAINT "Booking_orderId_fkey" FOREIGN KEY ("orderId") REFERENCES "Order"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Participant" ADD CONSTRAINT "Participant_orderId_fkey" FOREIGN KEY ("orderId") REFERENCES "Order"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "PaymentProvider" ADD CONSTRAINT "PaymentProvider_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "PaymentAttempt" ADD CONSTRAINT "PaymentAttempt_orderId_fkey" FOREIGN KEY ("orderId") REFERENCES "Order"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Payment" ADD CONSTRAINT "Payment_orderId_fkey" FOREIGN KEY ("orderId") REFERENCES "Order"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Payment" ADD CONSTRAINT "Payment_attemptId_fkey" FOREIGN KEY ("attemptId") REFERENCES "PaymentAttempt"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Payment" ADD CONSTRAINT "Payment_giftCertificateId_fkey" FOREIGN KEY ("giftCertificateId") REFERENCES "GiftCertificate"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Refund" ADD CONSTRAINT "Refund_paymentId_fkey" FOREIGN KEY ("paymentId") REFERENCES "Payment"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "GiftCertificate" ADD CONSTRAINT "GiftCertificate_orderId_fkey" FOREIGN KEY ("orderId") REFERENCES "Order"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "WaitingEntry" ADD CONSTRAINT "WaitingEntry_departureId_fkey" FOREIGN KEY ("departureId") REFERENCES "Departure"("id") ON DELETE CASCADE ON UPDATE CASCADE;
